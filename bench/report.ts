// Formats the benchmark's figures as Markdown. A "peer" is another program or library.

import { cpus } from 'node:os';
import { formatNumber } from '../src/util/formatting';
import type { Figures } from './figures';
import { runShell } from './processes';
import type { Speeds } from './timing';

export function formatReport(figures: Figures): string {
  return [
    describeMachine(),
    formatGzipCalls(figures),
    formatCs246Calls(figures),
    formatReusedCodes(figures),
    formatBuildTimes(figures),
    formatOtherJobs(figures),
    formatInputKinds(figures),
    formatCommands(figures),
    `${describeStartUp(figures)} ${describeGzipSizes(figures)}`,
  ].join('\n\n');
}

function formatRounded(value: number): string {
  return value < 10 ? value.toFixed(1) : formatNumber(Math.round(value));
}

function formatSpeeds({ compress, decompress }: Speeds): string {
  return `${formatRounded(compress)} / ${formatRounded(decompress)}`;
}

function formatRatio(numerator: number, denominator: number): string {
  return `${(numerator / denominator).toFixed(2)}×`;
}

function formatSpeedUp(ours: Speeds, peer: Speeds): string {
  return `**${formatRatio(ours.compress, peer.compress)} / ${formatRatio(ours.decompress, peer.decompress)}**`;
}

function formatTable(title: string, headings: string[], rows: string[][]): string {
  const allRows = [headings, headings.map(() => '---'), ...rows];
  return [`### ${title}\n`, ...allRows.map((row) => `| ${row.join(' | ')} |`)].join('\n');
}

function describeMachine(): string {
  const readVersion = (debianPackage: string): string =>
    String(runShell(`dpkg-query -W -f='\${Version}' ${debianPackage}`)).replace(/[+-].*/, '');
  // Index 1 is the instruction cache.
  const [level1, level2, level3] = [0, 2, 3].map((index) =>
    String(runShell(`cat /sys/devices/system/cpu/cpu0/cache/index${index}/size`)).trim(),
  );
  return (
    `Measured on ${cpus().length} cores of ${cpus()[0].model}, whose data caches hold ${level1}, ${level2} and ${level3}, ` +
    `with Node ${process.versions.node}, zstd ${readVersion('libzstd-dev')}, pigz ${readVersion('pigz')}, ISA-L ${readVersion('isal')} and libdeflate ${readVersion('libdeflate-tools')}. ` +
    'Speeds are MB/s of uncompressed data, as compress / decompress.'
  );
}

function formatGzipCalls({ calls }: Figures): string {
  return formatTable(
    'Calls in gzip, on text',
    ['Size', '`huffman`', 'with `into`', '`node:zlib`', '`fflate`', '`huffman` over `node:zlib`'],
    Object.entries(calls).map(([size, { gzip, 'gzip into': gzipInto, zlib, fflate }]) => [
      size,
      ...[gzip, gzipInto, zlib, fflate].map(formatSpeeds),
      formatSpeedUp(gzip, zlib),
    ]),
  );
}

function formatCs246Calls({ calls }: Figures): string {
  const largestSizes = Object.entries(calls).slice(-3);
  return formatTable(
    'Calls in cs246 with `into`, on text',
    ['Size', '`huffman`', 'huff0', '`huffman` over huff0'],
    largestSizes.map(([size, { 'cs246 into': ours, huff0 }]) => [
      size,
      formatSpeeds(ours),
      formatSpeeds(huff0),
      formatSpeedUp(ours, huff0),
    ]),
  );
}

function formatReusedCodes({ codes }: Figures): string {
  return formatTable(
    'A reused `HuffmanCode`',
    ['Message', '`HuffmanCode`', 'Peer', 'Over the peer'],
    Object.entries(codes.messages).map(([message, { peer, speeds }]) => [
      message,
      formatSpeeds(speeds.ours),
      formatSpeeds(speeds.peer),
      `${formatSpeedUp(speeds.ours, speeds.peer)} of ${peer}`,
    ]),
  );
}

function formatBuildTimes({ codes }: Figures): string {
  return formatTable(
    '`HuffmanCode.fromWeights`',
    ['With', '100,000 symbols', '1,000,000 symbols', 'Times as long'],
    Object.entries(codes.buildSeconds).map(([option, seconds]) => {
      const [small, large] = Object.values(seconds);
      const times = [small, large].map((time) => `${formatRounded(1000 * time)} ms`);
      return [option, ...times, `**${(large / small).toFixed(1)}**`];
    }),
  );
}

function formatOtherJobs({ jobs }: Figures): string {
  return formatTable(
    'Other jobs, on 10 MB of text',
    ['Job', 'Speed', 'Peer', 'Over the peer'],
    Object.entries(jobs).map(([job, { ours, peer, peerName }]) => [
      job,
      formatRounded(ours),
      formatRounded(peer),
      `**${formatRatio(ours, peer)}** of ${peerName}`,
    ]),
  );
}

function formatInputKinds({ kinds }: Figures): string {
  return formatTable(
    'Calls with `into`, on 40 MB of each kind',
    ['Input', '`cs246`', '`gzip`'],
    Object.entries(kinds).map(([kind, speeds]) => [
      kind,
      formatSpeeds(speeds['cs246 into']),
      formatSpeeds(speeds['gzip into']),
    ]),
  );
}

function formatCommands({ commands, peakMegabytes }: Figures): string {
  const { cs246, gzip, pigz, igzip, libdeflate, parallel, cat } = commands;
  const comparisons: Record<string, string> = {
    cs246: `${formatSpeedUp(cs246, pigz)} of \`pigz\``,
    gzip: `${formatSpeedUp(gzip, igzip)} of \`pigz -H\` / \`igzip -d\``,
  };
  // The formats that have a comparison come first.
  const formats = Object.keys({ ...comparisons, ...peakMegabytes });
  return formatTable(
    'Commands, on 320 MB of text',
    ['Command', 'Speed', 'Peak MB', 'Over the peer'],
    [
      ...formats.map((format) => [
        `\`huffman\`, \`${format}\``,
        formatSpeeds(commands[format]),
        formatRounded(peakMegabytes[format]),
        comparisons[format] ?? '',
      ]),
      ['`pigz -H` / `pigz -d`', formatSpeeds(pigz), '', ''],
      ['`pigz -H` / `igzip -d`', formatSpeeds(igzip), '', ''],
      ['`pigz -H` / `libdeflate-gunzip`', formatSpeeds(libdeflate), '', ''],
      ['`parallel --pipepart` of `huffman`, `gzip`', formatRounded(parallel.compress), '', ''],
      ['`cat`', formatSpeeds(cat), '', ''],
    ],
  );
}

function describeStartUp({ startUp }: Figures): string {
  const compare = (seconds: number): string => formatRatio(seconds, startUp.emptyScript);
  return `On a tiny file the command takes ${compare(startUp.compress)} / ${compare(startUp.decompress)} the time of an empty Node script, and ${compare(startUp.withFlag)} to compress with a flag.`;
}

function describeGzipSizes({ gzipSizes }: Figures): string {
  const sizes = Object.entries(gzipSizes).map(
    ([program, size]) => `${formatNumber(size)} bytes by \`${program}\``,
  );
  return `As gzip, the 40 MB text takes ${sizes.join(', ')}.`;
}
