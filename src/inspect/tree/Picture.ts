// A tree as `explain`, `code` and the page show it.

import { isLeaf, type Leaf, type Tree } from '../../coding/tree';
import { printable, rounded } from '../../common/words';
import { symbolOf } from '../../formats/symbols';

export interface LeafNode {
  readonly symbol: string;
  readonly frequency: number;
  readonly code: string;
}

export interface JoinedNode {
  readonly frequency: number;
  readonly left: TreeNode;
  readonly right: TreeNode;
}

export type TreeNode = LeafNode | JoinedNode;

export interface Picture {
  readonly tree: TreeNode | null;
}

export interface Caption {
  readonly name: string;
  readonly about: string;
}

/** `more` adds keys to a leaf. */
export function drawable(
  node: Tree,
  label: (node: Tree) => string,
  more?: (leaf: Leaf) => object,
  code: string = '',
): TreeNode {
  const { frequency } = node;
  if (isLeaf(node)) return { ...more?.(node), symbol: label(node), frequency, code };
  return {
    frequency,
    left: drawable(node.left, label, more, `${code}0`),
    right: drawable(node.right, label, more, `${code}1`),
  };
}

export const leafNodes = (node: TreeNode | null): LeafNode[] =>
  !node ? [] : 'symbol' in node ? [node] : [...leafNodes(node.left), ...leafNodes(node.right)];

/** A letter or a word as text that is visible and harmless anywhere. */
export function labelOfSymbol(symbol: string): string {
  if (symbol.length === 1 && symbol <= ' ') return symbolOf(symbol.charCodeAt(0));
  const text = printable(symbol);
  return /^[\s\p{M}]|\s$/u.test(text) ? `"${text}"` : text;
}

const LONGEST_CAPTION = 60;

/** The end of a long path says more than its start. */
export function shortName(name: string): string {
  const letters = [...printable(name)];
  return (letters.length > LONGEST_CAPTION ? '…' : '') + letters.slice(-LONGEST_CAPTION).join('');
}

/** A code that was given with no weights has none to show. */
export const weightLabel = (frequency: number): string =>
  frequency === 0 ? '' : rounded(frequency);
