import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

interface Props {
  readonly label: string;
  readonly class: string;
  readonly children: ComponentChildren;
}

/** It brings the first thing that is lit into view, unless the user is in it. */
export function Scroller({ label, class: kind, children }: Props): JSX.Element {
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    const scroller = box.current;
    const lit = scroller?.querySelector<HTMLElement>('.lit');
    if (!scroller || !lit || scroller.matches(':hover, :focus-within')) return;
    const top = lit.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
    if (top < 0 || top + lit.offsetHeight > scroller.clientHeight)
      scroller.scrollTop += top - scroller.clientHeight / 3;
  });
  return (
    // The keyboard can scroll only what has the focus.
    <section ref={box} aria-label={label} class={`scroller ${kind}`} tabindex={0}>
      {children}
    </section>
  );
}
