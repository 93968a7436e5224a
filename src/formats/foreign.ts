// Files that people hand us by mistake.

import { toHex } from '../common/bytes';
import { looksLikeText } from '../common/text';

export const PLAIN_TEXT = 'plain text';
export const NOTHING_KNOWN = 'which is no known magic number or whole header';

const MAGIC_NUMBERS: readonly (readonly [RegExp, string])[] = [
  [/^504b(0304|0506|0708)/, 'a zip archive, which unzip opens'],
  [/^425a683[1-9]/, 'bzip2, which bunzip2 opens'],
  [/^fd377a585a00/, 'xz, which unxz opens'],
  [/^28b52ffd/, 'zstd, which unzstd opens'],
  [/^04224d18/, 'LZ4, which unlz4 opens'],
  [/^377abcaf271c/, 'a 7-Zip archive, which 7z opens'],
  [/^89504e47/, 'a PNG picture'],
  [/^ffd8ff[de]/, 'a JPEG picture'],
  [/^255044462d/, 'a PDF document'],
  [/^7f454c46/, 'a compiled program'],
  [/^78(01|5e|9c|da)/, 'a zlib stream, which `pigz -dz` opens'],
];

/** What a file is, by its first bytes, if it is of a well-known kind that is not ours. */
export function foreignKind(head: Uint8Array): string | undefined {
  const start = toHex(head.subarray(0, 6));
  const isText = looksLikeText(head);
  // Text may begin with "x^", as some zlib streams do.
  const known = MAGIC_NUMBERS.find(([magic]) => magic.test(start) && !(isText && head[0] === 0x78));
  return known?.[1] ?? (isText ? PLAIN_TEXT : undefined);
}
