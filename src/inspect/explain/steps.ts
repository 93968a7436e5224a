import { isLeaf, type Joined, postOrder, type Tree } from '../../coding/tree';
import { labelOf } from '../../formats/symbols';

export interface ForestEntry {
  readonly label: string;
  readonly frequency: number;
}

export interface Tie {
  readonly taken: string;
  readonly before: string;
  readonly frequency: number;
  readonly rule: string;
}

export interface MergeStep {
  /** Before the merge, in the order that its trees will be taken. The first two are joined. */
  readonly forest: readonly ForestEntry[];
  readonly joined: ForestEntry;
  readonly ties: readonly Tie[];
}

const entryFor = (tree: Tree): ForestEntry => ({ label: labelOf(tree), frequency: tree.frequency });

/** A finished tree holds its own history: its joined nodes are numbered as they were made. */
export function mergeSteps(
  tree: Tree | undefined,
  tieRule: (first: Tree, second: Tree) => string,
): MergeStep[] {
  const merges = postOrder(tree)
    .filter((node): node is Joined => !isLeaf(node))
    .sort((a, b) => b.ch - a.ch);
  const takenInOrder = merges.flatMap(({ left, right }) => [left, right]);

  return merges.map((joined, step) => {
    const forest = takenInOrder.slice(2 * step).filter((node) => node.ch > joined.ch);
    const ties = [0, 1].flatMap((place): Tie[] => {
      const [first, second] = forest.slice(place);
      if (first.frequency !== second?.frequency) return [];
      const rule = tieRule(first, second);
      return [{ taken: labelOf(first), before: labelOf(second), frequency: first.frequency, rule }];
    });
    return { forest: forest.map(entryFor), joined: entryFor(joined), ties };
  });
}
