import type { CourseFormat } from '../../formats/Format';
import { bitMistakes, HARMLESS } from './bitMistakes';
import { countMistakes } from './countMistakes';
import { Imitator } from './Imitator';
import type { Cause, Mistake, Recipe } from './Recipe';
import { treeMistakes } from './treeMistakes';

/** On a shorter input, some three mistakes would fit almost any file by chance. */
const LONG_ENOUGH_FOR_THREE = 40;

export interface Reproduction {
  readonly format: CourseFormat;
  /** Each of these sets of mistakes gives exactly the student's file. The likeliest is first. */
  readonly explanations: readonly (readonly Cause[])[];
}

/** Every choice of `size` mistakes in which no two concern the same step of the program. */
function* combinations(
  mistakes: readonly Mistake[],
  size: number,
  chosen: readonly Mistake[] = [],
  recipe: Recipe = {},
): Generator<{ chosen: readonly Mistake[]; recipe: Recipe }> {
  if (chosen.length === size) return yield { chosen, recipe };
  for (const [index, mistake] of mistakes.entries()) {
    if (Object.keys(mistake.recipe).some((step) => step in recipe)) continue;
    const later = mistakes.slice(index + 1);
    yield* combinations(later, size, [...chosen, mistake], { ...recipe, ...mistake.recipe });
  }
}

/** The fewest known mistakes that turn `original` into `file`, in the first format that has any. */
export function findCauses(
  formats: readonly CourseFormat[],
  original: Uint8Array,
  file: Uint8Array,
): Reproduction | undefined {
  const searches = formats.map((format) => ({
    format,
    imitator: new Imitator(format, original, file),
    mistakes: [
      ...bitMistakes(format),
      ...treeMistakes(format),
      ...countMistakes(format),
      ...HARMLESS,
    ],
  }));
  const most = original.length >= LONG_ENOUGH_FOR_THREE ? 3 : 2;
  for (let size = 1; size <= most; size++) {
    for (const { format, imitator, mistakes } of searches) {
      const found = new Map<string, Cause[]>();
      for (const { chosen, recipe } of combinations(mistakes, size)) {
        if (!imitator.reproduces(recipe)) continue;
        const causes = chosen.map(({ cause }) => cause);
        found.set(causes.map(({ mistake }) => mistake).join(), causes);
      }
      if (found.size > 0) return { format, explanations: [...found.values()] };
    }
  }
  return undefined;
}
