#!/usr/bin/env bash
# Installs the programs and the text that the benchmark needs from Debian, and compiles huff0.c.
set -euo pipefail
cd "$(dirname "$0")"

packages=(chromium dict-gcide gcc isal libc6-dev libdeflate-tools libzstd-dev parallel pigz time)
if ! dpkg -s "${packages[@]}" > /dev/null 2>&1; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root apt-get install -qq -y --no-install-recommends "${packages[@]}"
fi

mkdir -p work
cc -O2 huff0.c -l:libzstd.a -o work/huff0
