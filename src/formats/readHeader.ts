// Reading a described header: its fields, and then whatever they state twice.

import { codeTable } from '../coding/codeTable';
import { total } from '../coding/frequencies';
import { isLeaf, leavesOf, type Tree } from '../coding/tree';
import type { Fault } from '../common/Fault';
import { grouped, plural } from '../common/words';
import type { Description, Quantity } from './Description';
import type { Annotate, CourseFormat } from './Format';
import type { FieldReader, Stated } from './fields/FieldReader';
import { readFields } from './fields/fields';
import { QUANTITY_NAMES } from './fields/number';
import { badHeader, badTree, type Header, payloadBitsOf } from './Header';
import { layoutFor } from './magic';
import { forcedLeaves } from './startingForest';

function disagreement(stated: Stated, implied: Stated): Fault | undefined {
  for (const quantity in stated) {
    const [given, due] = [stated[quantity as Quantity], implied[quantity as Quantity]];
    if (given === undefined || due === undefined || given === due) continue;
    return badHeader(
      `gives ${QUANTITY_NAMES[quantity as Quantity]} as ${grouped(given)}, ` +
        `where the rest of its header makes that ${grouped(due)}`,
    );
  }
  return undefined;
}

/** Why no writer of this format would store this tree. */
function treeFault(
  { description, symbols, leaves, counts }: FieldReader,
  tree: Tree | undefined,
  size: number,
): Fault | undefined {
  const { endMarker } = description;
  if (symbols.length < leaves.length) return badTree('it has more leaves than symbols');
  if (endMarker?.written && tree && !symbols.includes(endMarker.symbol)) {
    return badTree('it has no leaf for the end marker');
  }
  const missing = counts?.findIndex((count, byte) => count > 0 && !symbols.includes(byte)) ?? -1;
  if (missing >= 0) return badTree(`it has no leaf for byte ${missing}, which has a count`);
  if (tree && !isLeaf(tree)) return undefined;
  const forced = forcedLeaves(description).length;
  const isSized = size !== Infinity;
  if (!tree) return forced > 0 || (isSized && size > 0) ? badTree('it is empty') : undefined;
  if (!isSized)
    return endMarker?.written ? undefined : badTree("a lone leaf doesn't tell the size");
  const canRepeat = !endMarker && forced < 2 && Number.isSafeInteger(size);
  return size > 0 && !canRepeat
    ? badTree(`a lone leaf can't code ${plural(size, 'byte')}`)
    : undefined;
}

export function readHeader(
  format: CourseFormat,
  description: Description,
  bytes: Uint8Array,
  annotate?: Annotate,
): Header | Fault {
  if (bytes.length === 0 && description.emptyInput) {
    return { format, bits: 0, tree: undefined, size: 0, fileBytes: 0 };
  }
  const found = readFields(layoutFor(description, bytes), bytes, { annotate });
  const { fault, stated, counts, treeBits, position: bits } = found;
  if (fault) return fault;

  const tree = format.storesTree ? found.tree : counts && format.buildTree(counts);
  const size = counts ? total(counts) : (stated.inputBytes ?? Infinity);
  const hasCodes = tree !== undefined && !isLeaf(tree);
  let payloadBits = hasCodes ? undefined : 0;
  if (counts) payloadBits = payloadBitsOf(format, codeTable(tree), counts);

  const implied: Stated = { inputBytes: size, treeBits, treeBytes: Math.ceil(treeBits / 8) };
  if (stated.leaves !== undefined) implied.leaves = leavesOf(tree).length;
  const paddingBits = stated.lastByteBits ? 8 - stated.lastByteBits : stated.paddingBits;
  implied.paddingBits = paddingBits;
  if (payloadBits !== undefined) {
    implied.fileBytes = Math.ceil((bits + payloadBits) / 8);
    implied.paddingBits = 8 * implied.fileBytes - bits - payloadBits;
    implied.lastByteBits = 8 - implied.paddingBits;
  }
  return (
    (format.storesTree ? treeFault(found, tree, size) : undefined) ??
    disagreement(stated, implied) ?? {
      format,
      bits,
      tree,
      size: hasCodes || size !== Infinity ? size : 0,
      fileBytes: counts ? implied.fileBytes : stated.fileBytes,
      paddingBits,
      counts,
      mode: stated.mode,
    }
  );
}
