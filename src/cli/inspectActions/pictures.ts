// --svg, --dot, --html and --json, which `explain` and `code` share.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { grouped } from '../../common/words';
import { type Preloaded, withPreloaded } from '../../inspect/Preloaded';
import { type Caption, leafNodes, type Picture } from '../../inspect/tree/Picture';
import { renderDot } from '../../inspect/tree/renderDot';
import { renderSvg } from '../../inspect/tree/renderSvg';
import type { OpenFile, PathOrFd } from '../../node/files/paths';
import { confirmExtras, save } from './shared';

export interface PictureFlags {
  readonly steps?: boolean;
  readonly svg?: string;
  readonly dot?: string;
  readonly html?: string;
  readonly json?: boolean;
  readonly force?: boolean;
}

/** No screen could show more. */
const MOST_LEAVES_DRAWN = 10_000;

/** Says whether one of them takes stdout. */
export const confirmPictures = (flags: PictureFlags, from?: PathOrFd): Promise<boolean> =>
  confirmExtras(
    [
      { flag: '--svg', path: flags.svg, start: /^<svg .*\n<title>The code tree/ },
      { flag: '--dot', path: flags.dot, start: /^digraph huffman/ },
      {
        flag: '--html',
        path: flags.html,
        start: /^<!doctype html>.*(Content-Security-Policy|Huffman coding)/s,
      },
    ],
    flags,
    from,
  );

export async function savePictures(
  picture: Picture,
  caption: Caption,
  preloaded: () => Preloaded,
  { svg, dot, html }: PictureFlags,
  sources: readonly OpenFile[],
): Promise<void> {
  if ((svg ?? dot ?? html) !== undefined && leafNodes(picture.tree).length > MOST_LEAVES_DRAWN) {
    throw new Error(`a picture can have up to ${grouped(MOST_LEAVES_DRAWN)} leaves`);
  }
  if (svg !== undefined) await save(svg, await renderSvg(picture, caption), sources);
  if (dot !== undefined) await save(dot, renderDot(picture, caption), sources);
  if (html !== undefined)
    await save(
      html,
      withPreloaded(readFileSync(join(__dirname, 'huffman.html'), 'utf8'), preloaded()),
      sources,
    );
}
