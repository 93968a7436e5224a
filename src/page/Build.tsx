import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { postOrder } from '../coding/tree';
import { grouped } from '../common/words';
import { labelOf } from '../formats/symbols';
import type { ForestEntry, MergeStep } from '../inspect/explain/steps';
import type { Analysis } from './analyse';
import { Forest } from './Forest';

/** A whole play takes about this long, unless that would make its steps too slow or too quick. */
const PLAY_MS = 30_000;

const Entry = ({ label, frequency }: ForestEntry): JSX.Element => (
  <>
    <b class="mono">{label}</b> ({grouped(frequency)})
  </>
);

const NextMerge = ({ forest, joined, ties }: MergeStep): JSX.Element => (
  <>
    <p>
      Next, join the two smallest, <Entry {...forest[0]} /> and <Entry {...forest[1]} />, into{' '}
      <Entry {...joined} />.
    </p>
    {ties.map(({ taken, before, frequency, rule }) => (
      <p key={taken} class="tie">
        A tie at {grouped(frequency)}: <b class="mono">{taken}</b> is taken before{' '}
        <b class="mono">{before}</b>, as {rule}.
      </p>
    ))}
  </>
);

function lastWords({ code: { format, tree }, explanation: { steps } }: Analysis): string {
  if (!steps) return `${format.name} does not make its code by merging a forest.`;
  if (!tree) return 'The input is empty, so there is no tree.';
  return "One tree is left. A leaf's code is the way down to it: 0 for left, 1 for right.";
}

export function Build({ analysis }: { readonly analysis: Analysis }): JSX.Element {
  const { tree } = analysis.code;
  const steps = analysis.explanation.steps ?? [];
  const [wanted, goTo] = useState(1);
  const [isPlaying, setPlaying] = useState(false);
  const done = Math.min(wanted, steps.length);
  const next: MergeStep | undefined = steps[done];

  useEffect(() => {
    if (!next) setPlaying(false);
    const pause = Math.min(1500, Math.max(250, PLAY_MS / steps.length));
    const timer = isPlaying && next ? setTimeout(() => goTo(done + 1), pause) : undefined;
    return () => clearTimeout(timer);
  }, [isPlaying, done, next, steps.length]);
  const step = (to: number): void => {
    setPlaying(false);
    goTo(Math.max(0, to));
  };
  const play = (): void => {
    if (!next) goTo(0);
    setPlaying(!isPlaying);
  };

  const nodes = useMemo(
    () => new Map(postOrder(tree).map((node) => [labelOf(node), node])),
    [tree],
  );
  const trees = useMemo(
    () => next?.forest.flatMap(({ label }) => nodes.get(label) ?? []),
    [next, nodes],
  );
  return (
    <section aria-labelledby="build">
      <h2 id="build">1. Build the tree</h2>
      <div class="row">
        <button type="button" aria-disabled={done === 0} onClick={() => step(done - 1)}>
          Back
        </button>
        <button
          type="button"
          class="main"
          aria-disabled={!next}
          onClick={() => step(Math.min(done + 1, steps.length))}
        >
          Next
        </button>
        <button type="button" onClick={play}>
          {isPlaying ? 'Pause' : 'Play'}
        </button>
        <input
          type="range"
          aria-label="Merges done"
          max={steps.length}
          value={done}
          onInput={(event) => step(event.currentTarget.valueAsNumber)}
        />
        <span class="faint">
          {done} of {steps.length} merges
        </span>
      </div>
      <div class="caption" aria-live="polite">
        {next ? <NextMerge {...next} /> : <p>{lastWords(analysis)}</p>}
      </div>
      {tree && (
        <Forest label="The forest" whole={tree} trees={trees} lit={new Set(trees?.slice(0, 2))} />
      )}
    </section>
  );
}
