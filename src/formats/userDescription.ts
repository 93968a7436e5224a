// A description that comes from outside: first its shape is checked, and then its sense.

import { Fault } from '../common/Fault';
import { decodeText } from '../common/text';
import { printable } from '../common/words';
import { described } from './described';
import { nonsenseIn } from './descriptionRules';
import { checkShape } from './descriptionSchema';
import type { CourseFormat } from './Format';

/** A true one has under 2 KiB. */
export const LONGEST_DESCRIPTION = 1024 * 1024;

const refusal = (problem: string, source: string): Error =>
  new Fault('BAD_DESCRIPTION', printable(problem)).toError(source);

/** `source` names it in errors, and in all messages if it has no name of its own. */
export function formatFromObject(given: unknown, source: string = 'the description'): CourseFormat {
  const description = checkShape(given);
  const problem = typeof description === 'string' ? description : nonsenseIn(description);
  if (problem !== undefined || typeof description === 'string') {
    throw refusal(`is no usable format: ${problem}`, source);
  }
  return described({ ...description, name: printable(description.name ?? source) });
}

export function formatFromFile(bytes: Uint8Array, fileName: string): CourseFormat {
  let given: unknown;
  try {
    given = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw refusal(
      `is not JSON, as a format's description must be: ${(error as Error).message}`,
      fileName,
    );
  }
  return formatFromObject(given, fileName);
}
