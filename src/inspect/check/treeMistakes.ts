// Mistakes in building the tree and reading codes off it.

import { byFrequency, leavesFor, mergeForest } from '../../coding/forest';
import type { Order } from '../../coding/MinHeap';
import { isLeaf, type Tree } from '../../coding/tree';
import type { CourseFormat } from '../../formats/Format';
import { type Mistake, type Recipe, storesCounts, storesTree, waysOf } from './Recipe';

const LEAVES_FIRST = 'leaves first';
const HIGHEST_FIRST = 'the highest byte first';
const OLDEST_FIRST = 'the oldest joined node first';

/** Each lists how it differs from comparing `ch`. */
const TIE_BREAKS: readonly (readonly string[])[] = [
  [OLDEST_FIRST],
  [LEAVES_FIRST],
  [HIGHEST_FIRST],
  [LEAVES_FIRST, OLDEST_FIRST],
  [LEAVES_FIRST, HIGHEST_FIRST],
  [HIGHEST_FIRST, OLDEST_FIRST],
  [LEAVES_FIRST, HIGHEST_FIRST, OLDEST_FIRST],
  [],
];

const orderWith =
  (differences: readonly string[]): Order<Tree> =>
  (a, b) => {
    let rule = LEAVES_FIRST;
    if (isLeaf(a) === isLeaf(b)) rule = isLeaf(a) ? HIGHEST_FIRST : OLDEST_FIRST;
    return byFrequency(a, b) || (differences.includes(rule) ? b.ch - a.ch : a.ch - b.ch);
  };

const merging = (order: Order<Tree>): Recipe => ({
  tree: (counts) => mergeForest(leavesFor(counts), order),
});

function tieMistakes(format: CourseFormat): Mistake[] {
  const fix = storesCounts(format)
    ? 'At equal frequency take the smaller ch first. Joined nodes get ch -1, -2, -3… as they are made.'
    : "Use the format's own heap; `huffman explain --steps --format raw` shows each merge.";
  return [
    ...TIE_BREAKS.flatMap((differences) => {
      const rule = differences.join(', and ') || 'the smaller ch first, as in cs246';
      const mistake = `The tree uses another tie-break: ${rule}.`;
      return waysOf({ id: 'tie-break', mistake, fix }, merging(orderWith(differences)));
    }),
    ...waysOf(
      {
        id: 'tie-break',
        mistake: 'The tree uses no tie-break: its heap compares frequency alone.',
        fix,
      },
      merging(byFrequency),
    ),
  ];
}

export const treeMistakes = (format: CourseFormat): Mistake[] => [
  ...waysOf(
    {
      id: 'left-right-swapped',
      mistake: 'Left and right are swapped: every bit of every code is flipped.',
      fix: 'The first tree taken from the forest goes left, and left is 0.',
    },
    { mirrored: true },
  ),
  // A file that carries its tree may have any tree that it likes.
  ...(storesTree(format) ? [] : tieMistakes(format)),
];
