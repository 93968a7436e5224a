// Only `aborted` and the event are asked of a signal: jsdom's has neither a reason nor methods.

const reasonOf = (signal: AbortSignal): unknown =>
  signal.reason ??
  Object.assign(new Error('The operation was aborted'), { name: 'AbortError', code: 'ABORT_ERR' });

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw reasonOf(signal);
}

/** One listener serves all who wait on a signal, as Node prints a warning for many. */
const waitersOn = new WeakMap<AbortSignal, Set<() => void>>();

function waitersFor(signal: AbortSignal): Set<() => void> {
  const known = waitersOn.get(signal);
  if (known) return known;
  const waiters = new Set<() => void>();
  waitersOn.set(signal, waiters);
  signal.addEventListener('abort', () => {
    for (const wake of waiters) wake();
  });
  return waiters;
}

/** Stops waiting when the signal fires. The work itself can't be called back, and runs on. */
export function untilAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  if (!signal) return work;
  const waiters = waitersFor(signal);
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(reasonOf(signal));
    if (signal.aborted) abort();
    waiters.add(abort);
    work.then(resolve, reject).finally(() => waiters.delete(abort));
  });
}
