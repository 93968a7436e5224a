// A description can have the right shape and still be one that no reader could follow.

import { type Description, type Field, fieldOf, numberOf, type TreeField } from './Description';
import { settingsOf } from './fields/tree';
import { magicOf } from './magic';
import { forcedLeaves } from './startingForest';

/** Each problem begins with the key that it is about. */
type Problems = Generator<string>;

const largestSymbol = ({ alphabet = 256, endMarker }: Description): number =>
  Math.max(alphabet - 1, endMarker?.symbol ?? 0);

function* treeProblems(
  description: Description,
  field: TreeField,
  before: readonly Field[],
): Problems {
  const { order, markBits, leafMark, joinedMark, symbolBits, closed } = settingsOf(field);
  if (leafMark === joinedMark)
    yield `.leafMark must differ from joinedMark, which is ${joinedMark}`;
  for (const [key, mark] of Object.entries({ leafMark, joinedMark })) {
    if (mark >= 2 ** markBits)
      yield `.${key} is ${mark}, which does not fit in markBits, ${markBits}`;
  }
  const largest = largestSymbol(description);
  if (symbolBits > 0 && largest >= 2 ** symbolBits) {
    yield `.symbolBits is ${symbolBits}, and symbol ${largest} needs ${largest.toString(2).length}`;
  }
  if (symbolBits === 0 && !fieldOf(description.header, 'leaves')) {
    yield '.symbolBits is 0, so the header needs a "leaves" field';
  }
  // Without symbols, a leaf is too short to be told from the last byte's padding.
  const hasEnd =
    numberOf(before, 'leaves', 'treeBits') ?? (symbolBits && numberOf(before, 'treeBytes'));
  if (order === 'post' && !closed && !hasEnd) {
    yield '.order is "post", so it must be "closed", or come after a number of "leaves", "treeBits" or (if it has symbols) "treeBytes"';
  }
}

function* fieldProblems(
  description: Description,
  field: Field,
  before: readonly Field[],
): Problems {
  const tree = fieldOf(description.header, 'tree');
  if (['tree', 'counts', 'leaves'].includes(field.field) && fieldOf(before, field.field)) {
    yield ` is a second "${field.field}" field, and a header can have one`;
  }
  if (field.field === 'tree') yield* treeProblems(description, field, before);
  if (field.field === 'constant' && field.also?.some(({ length }) => length !== field.hex.length)) {
    yield '.also must hold constants as long as hex';
  }
  if (field.field === 'number') {
    if (field.of.startsWith('tree') && !tree)
      yield `.of is "${field.of}", which needs a "tree" field`;
    if (field.of === 'mode' && (field.bytes ?? 1) < 2) yield '.bytes must be 2 or more for a mode';
  }
  if (field.field === 'counts' && field.only) {
    if (!numberOf(before, 'leaves')) yield '.only needs an earlier number of "leaves"';
    if (forcedLeaves(description).some(({ role }) => !role)) {
      yield ".only can't go with addToCounts or leastCounts, as the leaves would not tell how many counts there are";
    }
  }
  if (field.field === 'leaves') {
    if (tree?.symbolBits !== 0) yield ' is "leaves", which needs a tree whose symbolBits is 0';
    if (!fieldOf(before, 'tree') && !numberOf(before, 'leaves')) {
      yield ' is "leaves", which must come after the tree or a number of "leaves"';
    }
    if (largestSymbol(description) > 255)
      yield ' is "leaves", which holds bytes, and endMarker.symbol is wider';
  }
}

function* headerProblems(description: Description, key: string): Problems {
  const { header, endMarker } = description;
  for (const [index, field] of header.entries()) {
    for (const problem of fieldProblems(description, field, header.slice(0, index))) {
      yield `${key}[${index}]${problem}`;
    }
  }
  const hasCounts = fieldOf(header, 'counts');
  if (!hasCounts && !fieldOf(header, 'tree')) {
    yield `${key} gives no way to get the tree: it needs a "tree" or a "counts" field`;
  }
  if (
    !hasCounts &&
    !endMarker?.written &&
    !numberOf(header, 'inputBytes', 'paddingBits', 'lastByteBits')
  ) {
    yield `${key} gives no way to end: it needs "counts", a number of "inputBytes", "paddingBits" or "lastByteBits", or a written endMarker`;
  }
}

function* problems(description: Description): Problems {
  const { alphabet = 256, endMarker, otherHeaders = [] } = description;
  for (const key of ['addToCounts', 'leastCounts'] as const) {
    const outside = Object.keys(description[key] ?? {}).find((byte) => Number(byte) >= alphabet);
    if (outside) yield `${key}.${outside} must be a byte below ${alphabet}`;
  }
  if (endMarker?.written && endMarker.symbol < alphabet) {
    yield `endMarker.symbol must be ${alphabet} or more, outside the alphabet, as it is written`;
  }
  yield* headerProblems(description, 'header');
  for (const [index, header] of otherHeaders.entries()) {
    const [other, key] = [{ ...description, header }, `otherHeaders[${index}]`];
    yield* headerProblems(other, key);
    if (!magicOf(other) || !magicOf(description))
      yield `${key} and header must each begin with a constant`;
    if (!fieldOf(header, 'tree') !== !fieldOf(description.header, 'tree')) {
      yield `${key} must have a "tree" field if, and only if, header has`;
    }
  }
}

export function nonsenseIn(description: Description): string | undefined {
  const [first] = problems(description);
  return first;
}
