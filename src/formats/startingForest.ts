import { leavesFor } from '../coding/forest';
import { type Counts, noCounts } from '../coding/frequencies';
import type { Leaf } from '../coding/tree';
import type { Description } from './Description';

/** The leaves that Huffman's algorithm begins with, in the order that they enter the forest. */
export function startingForest(description: Description, counts: Counts): Leaf[] {
  const { addToCounts = {}, leastCounts = {}, leafOrder, endMarker } = description;
  const forced = counts.slice();
  for (const byte in addToCounts) forced[Number(byte)] += addToCounts[byte];
  for (const byte in leastCounts)
    forced[Number(byte)] = Math.max(forced[Number(byte)], leastCounts[byte]);

  const leaves = leavesFor(forced);
  if (leafOrder === 'signed') leaves.sort((a, b) => (a.ch ^ 128) - (b.ch ^ 128));
  if (endMarker) leaves.push({ ch: endMarker.symbol, frequency: 1, role: 'end marker' });
  return leaves;
}

/** The leaves that even empty input has. */
export const forcedLeaves = (description: Description): Leaf[] =>
  startingForest(description, noCounts());
