// Many failures, few problems: each is said once, with the cause that fits all of its cases.

import type { Cause } from '../../inspect/check/Diagnosis';
import { JUNK } from '../../inspect/check/endings';
import { UNKNOWN_FORMAT } from '../../inspect/check/recognise';
import type { Direction, Result } from './Result';

export interface Problem {
  readonly direction: Direction;
  /** Smallest first. */
  readonly cases: readonly string[];
  /** In the words that fit the example. */
  readonly causes: readonly Cause[];
  /** The smallest case that shows it clearly. */
  readonly example: Result;
}

const sure = ({ diagnosis }: Result): readonly Cause[] =>
  diagnosis?.causes.filter((cause) => cause !== JUNK) ?? [];
const possible = (result: Result): Cause[] => [
  ...sure(result),
  ...(result.diagnosis?.alternatives.flat() ?? []),
];
/**
 * On some inputs a faulty queue happens to give an optimal tree, which then looks like a tie-break.
 */
const has = (causes: readonly Cause[], id: string): boolean =>
  causes.some(
    (cause) => cause.id === id || (id === 'tree-not-optimal' && cause.id === 'tie-break'),
  );
const names = (causes: readonly Cause[], id: string): boolean =>
  causes.some((cause) => cause.id === id);

/** A cause that is never alone in fitting a case is believed once it fits this many. */
const ENOUGH_CASES = 3;

function problemOf(failures: readonly Result[], ids: readonly string[]): Problem {
  // Where no cause fits them all, a tiny case's chance fit would only distract.
  const isClear = (failure: Result): boolean =>
    ids.length > 0 ? ids.every((id) => names(sure(failure), id)) : possible(failure).length === 0;
  const example = failures.find(isClear) ?? failures[0];
  const causes = ids.flatMap((id) => possible(example).find((cause) => cause.id === id) ?? []);
  return {
    direction: example.direction,
    cases: failures.map((failure) => failure.case),
    causes,
    example,
  };
}

function problemsIn(failures: readonly Result[]): Problem[] {
  const diagnosed = failures.filter(({ diagnosis }) => diagnosis);
  const strangers = diagnosed.filter((failure) => has(sure(failure), UNKNOWN_FORMAT.id));
  // Whatever seems to fit a few files of an unknown format is chance.
  const isForeign = 2 * strangers.length > diagnosed.length;
  const groups = new Map<string, { failures: Result[]; ids: string[] }>();
  let left = [...failures];
  const take = (members: Result[], id?: string): void => {
    const key = String(members.map((member) => failures.indexOf(member)));
    const group = groups.get(key) ?? { failures: members, ids: [] };
    groups.set(key, { ...group, ids: id ? [...group.ids, id] : group.ids });
    left = left.filter((failure) => !members.includes(failure));
  };
  if (isForeign) take(diagnosed, UNKNOWN_FORMAT.id);

  const ids = new Set(isForeign ? [] : diagnosed.flatMap(possible).map(({ id }) => id));
  for (const id of [JUNK.id, UNKNOWN_FORMAT.id]) ids.delete(id);
  const membersOf = (id: string): Result[] =>
    failures.filter((failure) =>
      has(left.includes(failure) ? possible(failure) : sure(failure), id),
    );
  const isBelieved = (id: string): boolean => {
    const members = membersOf(id);
    return (
      members.some((member) => names(sure(member), id)) ||
      members.filter((member) => names(possible(member), id)).length >= ENOUGH_CASES ||
      (members.length > 1 && members.length === left.length)
    );
  };
  for (;;) {
    const [id] = [...ids]
      .filter(isBelieved)
      .sort((a, b) => membersOf(b).length - membersOf(a).length);
    if (!id) break;
    take(membersOf(id), id);
    ids.delete(id);
    if (id === 'tree-not-optimal') ids.delete('tie-break');
  }
  const kindOf = ({ problem = '' }: Result): string => problem.replace(/(after|than) [\d.,]+/, '');
  while (left.length > 0) take(left.filter((failure) => kindOf(failure) === kindOf(left[0])));
  return [...groups.values()].map((group) => problemOf(group.failures, group.ids));
}

/** The most telling come first: those with a cause, and then those that spoil the most cases. */
export function problemsAmong(results: readonly Result[]): Problem[] {
  return (['compress', 'decompress'] as const)
    .flatMap((direction) =>
      problemsIn(results.filter((result) => !result.passed && result.direction === direction)),
    )
    .sort(
      (a, b) =>
        Math.sign(b.causes.length) - Math.sign(a.causes.length) || b.cases.length - a.cases.length,
    );
}
