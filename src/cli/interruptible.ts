const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** On a signal, lets `work` clean up, and then dies of that signal as the shell expects. */
export async function interruptible<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const aborter = new AbortController();
  let received: NodeJS.Signals | undefined;
  const abort = (name: NodeJS.Signals): void => {
    received = name;
    aborter.abort();
  };
  for (const name of SIGNALS) process.on(name, abort);
  try {
    return await work(aborter.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
    if (received) process.kill(process.pid, received);
  }
}
