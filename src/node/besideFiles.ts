// The files that some formats keep beside the compressed one.

import { Fault } from '../common/Fault';
import { LONGEST_COUNTS_FILE, parseCounts } from '../formats/countsFile';
import type { Beside, Need } from '../formats/Format';
import { readAll, withInput } from './files/openInput';
import { nameOf, type OpenFile, type PathOrFd } from './files/paths';

/** Where they are, if not in their usual places. */
export type BesideFiles = Partial<Record<Need, PathOrFd>>;

export function usualPlace(need: Need, file: PathOrFd, isRegular: boolean = true): string {
  if (typeof file === 'string' && isRegular) return `${file}.${need}`;
  const problem = `is no regular file, so its ${need} file can't be beside it; name one`;
  throw new Fault(need === 'counts' ? 'BAD_COUNTS' : 'BAD_HEADER', problem).toError(nameOf(file));
}

export function readBeside(
  need: Need,
  file: PathOrFd,
  signal?: AbortSignal,
): Promise<{ file: OpenFile; beside: Beside }> {
  return withInput(file, signal, async ({ input, name, stats }) => {
    const bytes = await readAll(input, LONGEST_COUNTS_FILE);
    const beside =
      need === 'side' ? { side: bytes, sideName: name } : { counts: parseCounts(bytes) };
    return { file: { name, stats }, beside };
  });
}

export async function readAllBeside(
  needs: readonly Need[],
  file: PathOrFd,
  given: BesideFiles,
): Promise<Beside> {
  const all: Beside = {};
  for (const need of needs)
    Object.assign(all, (await readBeside(need, given[need] ?? usualPlace(need, file))).beside);
  return all;
}
