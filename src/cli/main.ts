import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { nameFromBytes } from '../node/files/rawNames';
import { compressAction, decompressAction } from './codingActions';
import { reportError } from './exitStatus';

/** Node turns the bytes of an argument that are not UTF-8 into U+FFFD. Linux still has them. */
function withRawNames(args: readonly string[]): readonly string[] {
  if (process.platform !== 'linux' || !args.some((arg) => arg.includes('\uFFFD'))) return args;
  const words = readFileSync('/proc/self/cmdline', 'latin1')
    .split('\0')
    .slice(-args.length - 1);
  return args.map((arg, index) => {
    const bytes = Buffer.from(words[index] ?? '', 'latin1');
    return bytes.toString() === arg ? nameFromBytes(bytes) : arg;
  });
}

/** The main job has no flags to parse, and loading the parser would be a third of its time. */
async function run(startedAs: string, args: readonly string[]): Promise<void> {
  const [mode, input, output] = args;
  const isPlain =
    startedAs === 'huffman' && args.length === 3 && !args.some((arg) => arg.startsWith('-'));
  if (isPlain && mode === '1') return compressAction({ input, output });
  if (isPlain && mode === '2') return decompressAction({ input, output });
  return (await import('./program')).parseAndRun(startedAs, args);
}

/** `script` is the path that we were started by. */
export async function main(script: string, ...args: string[]): Promise<void> {
  try {
    await run(basename(script), withRawNames(args));
  } catch (error) {
    process.exitCode = reportError(error);
  }
}
