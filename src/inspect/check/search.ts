// The search for a program that would write just this file: a way to read the header, the text
// that was counted, the text that was coded, a tree, codes, a packing and an ending.

import { type CodeTable, codedBits, codeTable } from '../../coding/codeTable';
import { total } from '../../coding/frequencies';
import type { CourseFormat } from '../../formats/Format';
import { codesFrom, type Made, NO_PAYLOAD, tieBreak, treesFor } from './codeMistakes';
import type { Cause } from './Diagnosis';
import { DROPPED, endingsOf, JUNK } from './endings';
import { headerMistakes, wrongNumbers } from './headerMistakes';
import { type HeaderReading, headerReadings } from './headerReadings';
import { inferCodes } from './inferCodes';
import type { Text } from './misreadings';
import { notOptimal } from './optimality';
import { type Packing, packings } from './packings';
import { type Certainty, isPromising, misfit } from './recognise';
import type { Submission } from './Submission';

/** Making these mistakes gives exactly the file. */
export interface Explanation {
  readonly format: CourseFormat;
  readonly reading: HeaderReading;
  readonly causes: readonly Cause[];
  readonly cost: number;
  /** Whether so many bits agree that it can hardly be chance. */
  readonly isConvincing: boolean;
}

const MOST_MISTAKES = 3;
/** The bits that must agree before one, two or three guesses about a payload are believed. */
const EVIDENCE = [0, 16, 40, 100];
/** A longer input takes too long to work codes out from. */
const LONGEST_INFERRED = 320 * 1024;
/** These say what the file looks like, and so give way to a cause that says why. */
const SYMPTOMS = ['spare-bytes', 'stops-early', 'wrong-number', 'missing-leaf'];

/** A mistake costs 1. The fractions only order accounts that take as many. */
const costOf = (causes: readonly Cause[]): number =>
  total(
    causes.map((cause) => (cause === JUNK ? 0.4 : 1 + (SYMPTOMS.includes(cause.id) ? 0.1 : 0))),
  );

const present = (...causes: readonly (Cause | undefined)[]): Cause[] =>
  [...new Set(causes)].filter((cause) => cause !== undefined);

/** One reading of the header, and one text that fits it. */
interface Start {
  readonly format: CourseFormat;
  readonly reading: HeaderReading;
  readonly counted: Text;
  readonly borrowedBits?: number;
  readonly causes: readonly Cause[];
}

function* starts(
  format: CourseFormat,
  { file, original, counts, texts }: Submission,
): Generator<Start> {
  for (const reading of headerReadings(format, file, counts)) {
    for (const counted of texts) {
      const isMisread = counted.cause !== undefined;
      if (isMisread && misfit(format, reading, counted.counts) > 0) continue;
      const found = headerMistakes(format, reading, counted.counts, original.length);
      const causes = present(...(found ?? []), counted.cause);
      if (found && causes.length <= MOST_MISTAKES) yield { format, reading, counted, causes };
    }
  }
}

/** The bits that codes were worked out from are no evidence for them. */
type Table = Made<CodeTable> & { readonly borrowedBits?: number };

function knownCodes({ format, reading, counted }: Start): Made<CodeTable>[] {
  if (format.storesTree) return [{ made: codeTable(reading.tree) }];
  const trees = treesFor(format, counted.counts);
  if (reading.counts) trees.splice(1, 0, { made: format.buildTree(reading.counts) });
  const tables = new Map<string, Made<CodeTable>>();
  for (const { made, cause } of trees) {
    const codes = codeTable(made);
    if (!tables.has(String(codes))) tables.set(String(codes), { made: codes, cause });
  }
  return [...tables.values()];
}

function inferredCodes(
  { format, reading, counted }: Start,
  { file, original }: Submission,
): Table[] {
  if (format.storesTree || original.length > LONGEST_INFERRED || reading.causes.length > 0)
    return [];
  const right = codeTable(format.buildTree(counted.counts));
  const symbols = [...counted.pieces()]
    .flatMap((piece) => [...piece])
    .concat(format.endMarker ?? []);
  return packings(reading.order, reading.bits).flatMap(({ made: packing }) => {
    const made = packing.asText ? undefined : inferCodes(file, packing, symbols, right);
    if (!made) return [];
    const [bits, best] = [made, right].map((codes) => codedBits(counted.counts, codes));
    const marker = (codes: CodeTable): number => codes[format.endMarker ?? -1]?.length ?? 0;
    const isOptimal = bits + marker(made) <= best + marker(right);
    return {
      made,
      borrowedBits: made.join('').length + EVIDENCE[1],
      cause: isOptimal
        ? tieBreak(format, 'it breaks ties, or orders children, in a way of its own')
        : notOptimal(bits, best),
    };
  });
}

/**
 * A misreading that the header does not bear out gives way to a plainer account of the same bytes.
 */
function isFarFetched({ reading, counted }: Start, coded: Text): boolean {
  if (!counted.cause) return coded.cause !== undefined;
  if (reading.counts) return false;
  const size = total(counted.counts);
  return (
    coded !== counted ||
    counted.cause.id === 'eof-counted' ||
    (reading.stated.inputBytes ?? size) !== size
  );
}

class Search {
  readonly found: Explanation[] = [];
  /** On a long input, nothing that takes more mistakes than the best so far is worth a try. */
  private budget = MOST_MISTAKES + 0.9;

  constructor(private readonly submission: Submission) {}

  from(start: Start, tables: readonly Table[]): void {
    const { format, reading, counted } = start;
    const { texts } = this.submission;
    const coded = counted.cause ? [counted, texts[0]] : texts;
    for (const table of tables) {
      for (const codes of codesFrom(table.made, format)) {
        for (const packing of packings(reading.order, reading.bits)) {
          if (packing.cause && reading.causes.some(({ id }) => id === packing.cause?.id)) continue;
          for (const text of codes.cause === NO_PAYLOAD ? [counted] : coded) {
            const guesses = present(
              table.cause,
              codes.cause,
              packing.cause,
              text === counted ? undefined : text.cause,
            );
            if (start.causes.length + guesses.length < this.budget)
              this.attempt(
                { ...start, borrowedBits: table.borrowedBits },
                guesses,
                text,
                codes.made,
                packing.made,
              );
          }
        }
      }
    }
  }

  private attempt(
    start: Start,
    guesses: readonly Cause[],
    text: Text,
    codes: CodeTable,
    packing: Packing,
  ): void {
    const { format, reading, counted } = start;
    const { file, counts } = this.submission;
    const lastCode = codes[format.endMarker ?? -1] ?? '';
    const end =
      packing.start + (codedBits(text.counts, codes) + lastCode.length) * (packing.asText ? 8 : 1);
    const length = Math.ceil(end / 8);
    const isFarOff = Math.abs(length - file.length) > 1;
    const isEmptied =
      guesses.includes(NO_PAYLOAD) || (text.cause !== undefined && total(text.counts) === 0);
    // A file of any length begins with nothing, or with the start of a misread text.
    if (isFarOff && (isEmptied || text.cause || guesses.length > 1)) return;

    const padding = 8 * length - end;
    const numbers = wrongNumbers(
      reading,
      { fileBytes: length, paddingBits: padding, lastByteBits: 8 - padding },
      { fileBytes: file.length },
    );
    for (const ending of endingsOf(file, { text, codes, lastCode, packing, length })) {
      const agreeing = Math.min(end, 8 * file.length) - packing.start;
      if (isFarOff && length > file.length && agreeing < EVIDENCE[1]) continue;
      // With no codes, these numbers may well be the ones that the codes would have had.
      const causes = present(...start.causes, ...guesses, ending, ...(isEmptied ? [] : numbers));
      const cost = costOf(causes) + (isFarFetched(start, text) ? 0.2 : 0);
      if (cost >= this.budget) continue;
      // A header that shows a misreading is evidence enough of it.
      const isShown =
        reading.counts !== undefined || reading.stated.inputBytes === total(counted.counts);
      const unproven = present(...guesses, ending, isShown ? undefined : counted.cause).filter(
        (cause) => cause !== JUNK && cause.id !== 'spare-bytes',
      );
      const needed = unproven.length === 1 && ending === DROPPED ? 8 : EVIDENCE[unproven.length];
      // That there are no codes at all is plain to see, unless a stray byte stands in their place.
      const isPlainlyEmpty = guesses.includes(NO_PAYLOAD) && file.length <= length;
      const evidence = isPlainlyEmpty
        ? codedBits(counts, codeTable(format.buildTree(counts)))
        : agreeing;
      const isConvincing = evidence >= needed + (start.borrowedBits ?? 0);
      this.found.push({ format, reading, causes, cost, isConvincing });
      if (agreeing >= EVIDENCE[MOST_MISTAKES])
        this.budget = Math.min(this.budget, Math.floor(cost) + 0.9);
    }
  }
}

/** The simplest come first. */
export function explanations(
  formats: readonly CourseFormat[],
  submission: Submission,
  certainty: Certainty,
): Explanation[] {
  const search = new Search(submission);
  const all = formats
    .flatMap((format) => [...starts(format, submission)])
    .filter(({ format, reading }) => isPromising(format, reading, submission, certainty));
  all.sort((a, b) => costOf(a.causes) - costOf(b.causes));
  for (const start of all) search.from(start, knownCodes(start));
  for (const start of all.slice(0, 2)) {
    if (!search.found.some(({ isConvincing }) => isConvincing))
      search.from(start, inferredCodes(start, submission));
  }
  return search.found.sort((a, b) => a.cost - b.cost);
}
