// Programs as diagnose/ sees them: functions.

import { conform } from '../../src/diagnose/program/conform';
import { formatNamed } from '../../src/formats/list';
import { compress } from '../../src/node/calls';

export const asProgram =
  (work) =>
  ({ input }) => ({ output: work(Buffer.from(input)) });

export const writerOf =
  (format) =>
  ({ input }) => {
    try {
      const output = compress(input, { format });
      return { output, side: output.side };
    } catch (error) {
      return { problem: 'exited with status 1', stderr: error.message };
    }
  };

/** `program`, but for the inputs that crash it. */
export const crashingOn = (isBad, program) => (job) =>
  isBad(Buffer.from(job.input)) ? { problem: 'crashed with SIGSEGV' } : program(job);

/** The slowest case is left out unless it is asked for. */
export const examine = (format, programs, hasSlowCase = false) =>
  conform({
    format: format === 'any' ? format : formatNamed(format),
    programs,
    cases: (builtIn) => builtIn.filter(({ slowness }) => !slowness || hasSlowCase),
    timeoutSeconds: 30,
  });
