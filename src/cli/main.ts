import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { nameFromBytes } from '../node/files/rawNames';
import { commandFirst } from './commandFirst';
import { reportError } from './exitStatus';
import { createProgram } from './program';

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

/** `script` is the path that we were started by. */
export async function main(script: string, ...args: string[]): Promise<void> {
  try {
    const program = createProgram();
    await program.parseAsync(commandFirst(program, basename(script), withRawNames(args)), {
      from: 'user',
    });
  } catch (error) {
    process.exitCode = reportError(error);
  }
}
