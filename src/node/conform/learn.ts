// Terms of one course differ in their magic number and forced leaves. A program is held to its own.

import { toHex } from '../../common/bytes';
import { Fault } from '../../common/Fault';
import type { Description } from '../../formats/Description';
import { described } from '../../formats/described';
import { type CourseFormat, type Format, isGzip } from '../../formats/Format';
import { spellingsOf } from '../../formats/fields/constant';
import { editionsOf, formatNamed } from '../../formats/list';
import { layoutsOf, magicIn, magicOf, withMagicOf } from '../../formats/magic';
import { check } from '../../inspect/check/check';
import { hasItsMagic } from '../../inspect/check/recognise';

export interface Term {
  readonly format: Format;
  /** What was learnt, as the end of a sentence. */
  readonly note?: string;
}

function termOf({ name }: CourseFormat, layout: Description, start: Uint8Array): Term {
  const own = withMagicOf(layout, start);
  return {
    format: described({ ...own, name }),
    note: `${name} with the magic number ${magicIn(own, start)}`,
  };
}

const varies = (description: Description | undefined): description is Description =>
  description !== undefined && Boolean(magicOf(description)?.also ?? description.otherHeaders);

/** The format under each magic number that it is known to have had. */
export function knownTerms(format: Format): Term[] {
  if (isGzip(format) || !varies(format.description)) return [];
  return layoutsOf(format.description).flatMap((layout) => {
    const magic = magicOf(layout);
    return magic
      ? spellingsOf(magic).map((digits) => termOf(format, layout, Buffer.from(digits, 'hex')))
      : [];
  });
}

/** What the program's `file` of `input` shows, if it shows anything. */
export function termShownBy(
  file: Uint8Array,
  input: Uint8Array,
  named: Format | undefined,
): Term | undefined {
  const seen = formatNamed(check(file, input).format ?? '');
  const course = named ?? seen;
  if (!course || isGzip(course))
    return named ? undefined : course && { format: course, note: course.name };
  const format = editionsOf(course).find((edition) => edition === seen) ?? course;
  if (!varies(format.description)) return named ? undefined : { format, note: format.name };

  const terms = knownTerms(format);
  const isReversal = terms.some((term) =>
    hasItsMagic(
      term.format as CourseFormat,
      Buffer.from(toHex(file.subarray(0, 4)), 'hex').reverse(),
    ),
  );
  const known = terms.find((term) => hasItsMagic(term.format as CourseFormat, file));
  if (known || isReversal) return known;
  return layoutsOf(format.description)
    .map((layout) => termOf(format, layout, file))
    .find((term) => !((term.format as CourseFormat).readHeader(file) instanceof Fault));
}
