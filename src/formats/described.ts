// One description gives a format's tree, its writer, its reader, its detection and its dump.

import { mergeForest } from '../coding/forest';
import { TIE_BREAKS, type TieBreak } from '../coding/ties';
import { isLeaf, type Tree } from '../coding/tree';
import { Fault } from '../common/Fault';
import { type Description, type Field, fieldOf, numberOf } from './Description';
import type { Contents, CourseFormat } from './Format';
import { sumLimitOf } from './fields/counts';
import { writeFields } from './fields/fields';
import { capacityOf } from './fields/integer';
import { readHeader } from './readHeader';
import { isRecognisable, resemblance } from './resemblance';
import { startingForest } from './startingForest';

function sizeLimitOf(header: readonly Field[]): number {
  const [counts, size] = [fieldOf(header, 'counts'), numberOf(header, 'inputBytes')];
  const limit = Math.min(
    counts ? sumLimitOf(counts) : Infinity,
    size && !size.minus ? capacityOf(size) : Infinity,
  );
  return limit < 2 ** 53 ? limit : Infinity;
}

/** What the format needs and this input lacks, where it has too few bytes for a tree with codes. */
function shortfall({ header, endMarker }: Description, { tree }: Contents): string | undefined {
  if (tree && !isLeaf(tree)) return undefined;
  const givesSize =
    endMarker?.written || fieldOf(header, 'counts') || numberOf(header, 'inputBytes');
  const treeAt = header.findIndex(({ field }) => field === 'tree');
  const emptiness = numberOf(header.slice(0, treeAt), 'leaves', 'treeBits', 'treeBytes');
  if (!tree && (treeAt < 0 || (emptiness && !emptiness.minus))) return undefined;
  if (!givesSize) return 'two distinct bytes';
  return tree ? undefined : 'one byte';
}

export function described<const Name extends string>(
  description: Description & { readonly name: Name },
): CourseFormat<Name> {
  const { name, header, endMarker } = description;
  const ties: TieBreak = TIE_BREAKS[description.ties];
  const format: CourseFormat<Name> = {
    name,
    about: description.about ?? '',
    description,
    bitOrder: description.bitOrder ?? 'high-first',
    alphabet: description.alphabet ?? 256,
    sizeLimit: sizeLimitOf(header),
    endMarker: endMarker?.written ? endMarker.symbol : undefined,
    spareBytes: description.spareBytes === 'any' ? Infinity : 1,
    storesTree: fieldOf(header, 'tree') !== undefined,

    buildTree(counts): Tree | undefined {
      const leaves = startingForest(description, counts);
      return mergeForest(leaves, ties.order(leaves));
    },
    tieRule: ties.reason,

    writeHeader(contents, writer): void {
      const needed = shortfall(description, contents);
      if (needed) {
        const state = contents.size === 0 ? 'is empty' : 'has only one distinct byte';
        throw new Fault(
          'TOO_FEW_SYMBOLS',
          `${state}, and ${name} needs at least ${needed}`,
        ).toError();
      }
      writeFields(description, contents, writer);
    },
    readHeader: (bytes, annotate) => readHeader(format, description, bytes, annotate),
    resemblance: isRecognisable(description)
      ? (bytes, fileLength) => resemblance(description, bytes, fileLength)
      : undefined,
  };
  return format;
}
