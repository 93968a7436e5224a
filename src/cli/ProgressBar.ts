import type { Progress } from '../node/options';
import { isTerminal, printToStderr, STDERR } from './terminal';

const FIRST_DRAW_MS = 400;
const REDRAW_MS = 100;
const WIDTH = 30;
const ERASE_LINE = '\r\x1b[K';

/** Shows only once the work has taken a while, and only on a terminal. */
export class ProgressBar {
  private nextDraw = Date.now() + FIRST_DRAW_MS;
  private drawn = false;

  constructor(private readonly label: string) {}

  update({ done, total }: Progress): void {
    if (Date.now() < this.nextDraw) return;
    if (!isTerminal(STDERR) || process.env.TERM === 'dumb') {
      this.nextDraw = Infinity;
      return;
    }
    this.nextDraw = Date.now() + REDRAW_MS;
    this.drawn = true;
    const bar = total
      ? `[${'#'.repeat((WIDTH * done) / total).padEnd(WIDTH, '.')}] ${Math.floor((100 * done) / total)}%`
      : `${Math.round(done / 1e6)} MB read`;
    printToStderr(`${ERASE_LINE}${this.label} ${bar}`);
  }

  clear(): void {
    if (this.drawn) printToStderr(ERASE_LINE);
  }
}
