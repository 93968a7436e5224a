import type { FormatName } from '../../formats/names';
import type { Cause } from './Recipe';

export interface Diagnosis {
  /** "consistent" is the most that can be said without the original. */
  readonly verdict: 'identical' | 'valid' | 'consistent' | 'wrong';
  readonly format: FormatName | null;
  /** Making all of these mistakes gives exactly the file's bytes. */
  readonly causes: readonly Cause[];
  /** Other sets of mistakes that give the same bytes, as happens with short inputs. */
  readonly alternatives: readonly (readonly Cause[])[];
  readonly findings: readonly string[];
}

export const diagnosis = (
  verdict: Diagnosis['verdict'],
  format: FormatName | null,
  findings: readonly string[],
  [causes = [], ...alternatives]: readonly (readonly Cause[])[] = [],
): Diagnosis => ({ verdict, format, causes, alternatives, findings });

/** Our errors read "the input is cut short". */
export const asFinding = ({ message }: Error): string => `${message.replace(/^the input/, 'It')}.`;
