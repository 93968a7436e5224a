import { printable } from '../../common/words';
import { asText } from '../columns';
import type { Explanation, TreeNode } from './explain';

/** Graphviz reads backslash escapes and HTML entities inside quoted labels too. */
const escaped = (text: string): string => text.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;');

/** A node is named for the way to it. */
function statements(node: TreeNode, id: string): string[] {
  if ('symbol' in node) {
    return [`${id} [shape=box, label="${escaped(node.symbol)}\\n${node.frequency}"];`];
  }
  return [
    `${id} [label="${node.frequency}"];`,
    ...[node.left, node.right].flatMap((child, bit) => [
      `${id} -> ${id}${bit} [label=" ${bit}"];`,
      ...statements(child, `${id}${bit}`),
    ]),
  ];
}

export function renderDot({ name, format, tree }: Explanation): string {
  const body = [
    `graph [label="${escaped(printable(name))} (${escaped(format)})", labelloc=t, ordering=out];`,
    ...(tree ? statements(tree, 'n') : ['n [shape=plaintext, label="empty input: no tree"];']),
  ];
  return asText(['digraph huffman {', ...body.map((line) => `  ${line}`), '}']);
}
