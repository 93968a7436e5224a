// A slip such as `huffman 1 *.txt`, or swapped arguments, would destroy work. So at a terminal we
// ask first, in just the two cases where the file to be replaced is of the wrong kind.

import { readSync } from 'node:fs';
import { looksLikeText } from '../common/text';
import { withInput } from '../node/files/openInput';
import { nameOf, type PathOrFd, STDIN } from '../node/files/paths';
import { codeOf, ignore, pause, stat } from '../node/files/system';
import { recognise } from '../node/jobs';
import { isTerminal, printToStderr, STDERR } from './terminal';

async function kindOf(path: string): Promise<'text' | 'compressed' | undefined> {
  return withInput(path, undefined, async ({ input }) => {
    if (await recognise(input, {}).catch(ignore)) return 'compressed';
    for await (const chunk of input.peek()) return looksLikeText(chunk) ? 'text' : undefined;
    return undefined;
  });
}

/** A terminal gives a line to a read. */
async function readLine(): Promise<string> {
  const line = Buffer.alloc(4096);
  for (;;) {
    try {
      return line.toString('utf8', 0, readSync(STDIN, line));
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      await pause(20);
    }
  }
}

/** Throws if `to` is a file of the `precious` kind, and the user does not want it replaced. */
export async function confirmReplacing(
  from: PathOrFd,
  to: PathOrFd,
  precious: 'text' | 'compressed',
): Promise<void> {
  if (typeof to === 'number' || !isTerminal(STDIN) || !isTerminal(STDERR)) return;
  const [source, old] = await Promise.all([from, to].map((file) => stat(file).catch(ignore)));
  // A missing input, or one that is also the output, gets its own error and destroys nothing.
  if (!source || !old?.isFile() || (old.dev === source.dev && old.ino === source.ino)) return;
  if ((await kindOf(to).catch(ignore)) !== precious) return;

  const job = precious === 'text' ? 'compressed' : 'decompressed';
  printToStderr(
    `huffman: ${nameOf(to)} is a ${precious} file. Replace it with ${nameOf(from)}, ${job}? [y/N] `,
  );
  if (!/^\s*y(es)?\s*$/i.test(await readLine())) {
    throw new Error(`${nameOf(to)} was not replaced`);
  }
}
