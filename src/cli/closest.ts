import { distance } from 'fastest-levenshtein';

/** The name that a mistyped `word` most likely stands for, if any is near enough. */
export function closest(word: string, names: readonly string[]): string | undefined {
  const slips = (name: string): number => distance(word.toLowerCase(), name);
  const near = names.filter((name) => slips(name) <= Math.min(2, name.length / 2));
  return near.sort((a, b) => slips(a) - slips(b))[0];
}
