import { HuffmanError, type HuffmanErrorCode } from './HuffmanError';

/**
 * What is wrong with some bytes, as the end of a sentence: "is cut short". A value and not an
 * Error, because detection meets several in every healthy file and a stack trace is slow.
 */
export class Fault {
  constructor(
    readonly code: HuffmanErrorCode,
    readonly problem: string,
  ) {}

  toError(fileName?: string): HuffmanError {
    if (fileName === undefined) return new InputError(this);
    return new HuffmanError(this.code, `${fileName} ${this.problem}`);
  }
}

/** Coders don't know where their bytes come from, so they speak of "the input". */
export class InputError extends HuffmanError {
  constructor(readonly fault: Fault) {
    super(fault.code, `the input ${fault.problem}`);
  }
}

/** The same error, told by someone who knows the input's name. */
export const aboutFile = (fileName: string, error: unknown): unknown =>
  error instanceof InputError ? error.fault.toError(fileName) : error;

/** What `attempt` gives, or what it finds wrong with its input. */
export function orFault<Result>(attempt: () => Result): Result | Fault {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return error.fault;
    throw error;
  }
}
