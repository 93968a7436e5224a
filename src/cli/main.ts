import { basename } from 'node:path';
import { commandFirst } from './commandFirst';
import { reportError } from './exitStatus';
import { createProgram } from './program';

async function main(): Promise<void> {
  const [, script, ...args] = process.argv;
  const program = createProgram();
  await program.parseAsync(commandFirst(program, basename(script), args), { from: 'user' });
}

main().catch((error: unknown) => {
  process.exitCode = reportError(error);
});
