import { basename } from 'node:path';
import { commandFirst } from './commandFirst';
import { reportError } from './exitStatus';
import { createProgram } from './program';

/** `script` is the path that we were started by. */
export async function main(script: string, ...args: string[]): Promise<void> {
  try {
    const program = createProgram();
    await program.parseAsync(commandFirst(program, basename(script), args), { from: 'user' });
  } catch (error) {
    process.exitCode = reportError(error);
  }
}
