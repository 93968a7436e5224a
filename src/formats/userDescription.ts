// A description that comes from outside: first its shape is checked, and then its sense.

import { Fault } from '../common/Fault';
import { printable } from '../common/words';
import { described } from './described';
import { nonsenseIn } from './descriptionRules';
import { checkShape } from './descriptionSchema';
import type { CourseFormat } from './Format';

export const refusal = (problem: string, source: string): Error =>
  new Fault('BAD_DESCRIPTION', printable(problem)).toError(source);

/**
 * `source` names it in errors, and in all messages if it has no name of its own. `locate` says
 * where in a file the key is that a problem begins with.
 */
export function formatFromObject(
  given: unknown,
  source: string = 'the description',
  locate?: (problem: string) => string,
): CourseFormat {
  const description = checkShape(given);
  const problem = typeof description === 'string' ? description : nonsenseIn(description);
  if (problem !== undefined || typeof description === 'string') {
    throw refusal(`is no usable format: ${problem}${locate?.(problem ?? '') ?? ''}`, source);
  }
  return described({ ...description, name: printable(description.name ?? source) });
}
