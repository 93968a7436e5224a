import { HuffmanError, type HuffmanErrorCode } from './HuffmanError';

const UNNAMED = 'the input';

/**
 * What is wrong with some bytes, as the end of a sentence: "is cut short". A value and not an
 * Error, because detection meets several in every healthy file and a stack trace is slow.
 */
export class Fault {
  constructor(
    readonly code: HuffmanErrorCode,
    readonly problem: string,
  ) {}

  toError(subject: string = UNNAMED): HuffmanError {
    return new HuffmanError(this.code, `${subject} ${this.problem}`);
  }
}

/** Coders don't know where their bytes come from, so whoever does puts the name in. */
export function naming(subject: string, error: unknown): unknown {
  if (!(error instanceof HuffmanError) || !error.message.startsWith(`${UNNAMED} `)) return error;
  return new HuffmanError(error.code, subject + error.message.slice(UNNAMED.length));
}
