import { useEffect, useState } from 'preact/hooks';

interface Outcome<Value> {
  readonly value?: Value;
  readonly problem?: string;
}

/** What the latest `work` came to. The one before stands until then, so that nothing flickers. */
export function useOutcome<Value>(
  work: () => Promise<Value>,
  inputs: readonly unknown[],
): Outcome<Value> {
  const [outcome, setOutcome] = useState<Outcome<Value>>({});
  useEffect(() => {
    let isLatest = true;
    work().then(
      (value) => isLatest && setOutcome({ value }),
      (error: Error) => isLatest && setOutcome({ problem: error.message }),
    );
    return () => {
      isLatest = false;
    };
  }, inputs);
  return outcome;
}
