// One description gives a format's tree, its writer, its reader, its detection and its dump.

import { tieReason } from '../coding/ties';
import { needsOf, storesTree } from './contents';
import { type Description, fieldOf, numberOf, openingFields } from './Description';
import type { CourseFormat } from './Format';
import { sumLimitOf } from './fields/counts';
import { factsFor, frameFor } from './fields/fields';
import { capacityOf } from './fields/integer';
import { trailerBytesOf } from './lengths';
import { readHeader } from './readHeader';
import { isRecognisable, resemblance } from './resemblance';
import { finalTree, mergedTree } from './startingForest';

function sizeLimitOf(description: Description): number {
  const fields = [...openingFields(description), ...(description.trailer ?? [])];
  const [counts, size] = [fieldOf(fields, 'counts'), numberOf(fields, 'inputBytes')];
  const limit = Math.min(
    counts ? sumLimitOf(counts) : Infinity,
    size && !size.minus ? capacityOf(size) : Infinity,
  );
  return limit < 2 ** 53 ? limit : Infinity;
}

/** A trailer is found from the file's end, so nothing may follow it. A text may end with CRLF. */
function spareBytesOf({ spareBytes, payload, trailer }: Description): number {
  if (payload === 'text') return 2;
  if (trailer?.length) return 0;
  return spareBytes === 'any' ? Infinity : 1;
}

export function described<const Name extends string>(
  description: Description & { readonly name: Name },
): CourseFormat<Name> {
  const { name, endMarker, ties } = description;
  const format: CourseFormat<Name> = {
    name,
    about: description.about ?? '',
    description,
    needs: needsOf(description),
    bitOrder: description.bitOrder ?? 'high-first',
    alphabet: description.alphabet ?? 256,
    sizeLimit: sizeLimitOf(description),
    endMarker: endMarker?.written ? endMarker.symbol : undefined,
    spareBytes: spareBytesOf(description),
    trailerBytes: trailerBytesOf(description),
    storesTree: storesTree(description),
    buildTree: (counts) => finalTree(description, mergedTree(description, counts)),
    tieRule: (first, second) => tieReason(ties, first, second),
    frame: (contents) => frameFor(factsFor(description, contents)),
    readHeader: (bytes, beside = {}, annotate) =>
      readHeader(format, description, bytes, beside, annotate),
    resemblance: isRecognisable(description)
      ? (bytes, fileLength) => resemblance(description, bytes, fileLength)
      : undefined,
  };
  return format;
}
