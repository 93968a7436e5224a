import { spawn } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { codeOf } from '../../node/files/system';

const WATCH_MS = 10;

export interface Run {
  readonly program: string;
  readonly args: readonly string[];
  /** Files, not pipes, so that nothing the program leaves behind can keep us waiting. */
  readonly stdin: string | undefined;
  readonly stdout: string;
  readonly stderr: string;
  /** Files that must stay under `mostBytes`. */
  readonly watched: readonly string[];
  readonly mostBytes: number;
  readonly timeoutSeconds: number;
  readonly signal?: AbortSignal;
}

export type Ending =
  | { readonly kind: 'exited'; readonly status: number }
  | { readonly kind: 'crashed'; readonly signal: string }
  | { readonly kind: 'unstartable'; readonly code: string | undefined }
  | { readonly kind: 'hung' | 'flooded' };

/** What `attempt` gives, or undefined where the process or folder that it looks at is gone. */
function unlessGone<Value>(attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Linux lists a session's processes, which finds those that left the group, as `timeout` does. */
function membersOf(session: number): number[] {
  const processes = (unlessGone(() => readdirSync('/proc')) ?? []).map(Number).filter(Boolean);
  return processes.filter((pid) => {
    const facts = unlessGone(() => readFileSync(`/proc/${pid}/stat`, 'latin1')) ?? '';
    const [, , , itsSession] = facts.slice(facts.lastIndexOf(')') + 2).split(' ');
    return Number(itsSession) === session;
  });
}

function killSession(leader: number): void {
  unlessGone(() => process.kill(-leader, 'SIGKILL'));
  for (const pid of membersOf(leader)) unlessGone(() => process.kill(pid, 'SIGKILL'));
}

export const sizeOf = (path: string): number => unlessGone(() => statSync(path).size) ?? 0;

/** Runs a program in a session of its own, and ends everything in that session afterwards. */
export async function runProgram(run: Run): Promise<Ending> {
  run.signal?.throwIfAborted();
  const outputs = [openSync(run.stdout, 'w'), openSync(run.stderr, 'w')];
  const input = run.stdin === undefined ? [] : [openSync(run.stdin, 'r')];
  const isFlooded = (): boolean => run.watched.some((path) => sizeOf(path) > run.mostBytes);
  const deadline = performance.now() + 1000 * run.timeoutSeconds;
  let watch: NodeJS.Timeout | undefined;

  try {
    const ending = await new Promise<Ending>((resolve, reject) => {
      const child = spawn(run.program, run.args, {
        stdio: [input[0] ?? 'ignore', ...outputs],
        detached: true,
      }).on('error', reject);
      const { pid } = child;
      if (pid === undefined) return;
      let hung = false;
      watch = setInterval(() => {
        hung ||= performance.now() > deadline;
        if (hung || isFlooded() || run.signal?.aborted) killSession(pid);
      }, WATCH_MS);
      child.on('exit', (status, signal) => {
        killSession(pid);
        if (isFlooded()) resolve({ kind: 'flooded' });
        else if (status !== null) resolve({ kind: 'exited', status });
        else resolve(hung ? { kind: 'hung' } : { kind: 'crashed', signal: String(signal) });
      });
    }).catch((error): Ending => ({ kind: 'unstartable', code: codeOf(error) }));
    run.signal?.throwIfAborted();
    return ending;
  } finally {
    clearInterval(watch);
    for (const fd of [...input, ...outputs]) closeSync(fd);
  }
}
