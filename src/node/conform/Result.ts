import type { Diagnosis } from '../../inspect/check/Diagnosis';

export type Direction = 'compress' | 'decompress';

export interface Outcome {
  readonly passed: boolean;
  /** What the program did wrong, as the end of a sentence. */
  readonly problem?: string;
  readonly advice?: string;
  readonly diagnosis?: Diagnosis;
  /** The last line that it wrote to stderr. */
  readonly said?: string;
  /** The end of all that it wrote, where that is not its output. */
  readonly stdout?: string;
  readonly stderr?: string;
}

export interface Result extends Outcome {
  readonly case: string;
  readonly direction: Direction;
  /** For a failure: where its files are kept, and what repeats it. */
  readonly folder?: string;
  readonly command?: string;
}
