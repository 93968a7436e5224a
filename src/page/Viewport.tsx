import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';

const MARGIN = 16;
const [SMALLEST_READABLE, LARGEST_FIT] = [0.6, 1.8];
const MOVES: Readonly<Record<string, [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Props {
  readonly label: string;
  /** Of the drawing. */
  readonly width: number;
  readonly height: number;
  /** It centres what is narrower than that. */
  readonly indent: number;
  /** The point of it that is kept in view. */
  readonly focus: { readonly x: number; readonly y: number };
  /** Where the arrow keys step, it takes Shift to move the drawing. */
  readonly isStepped: boolean;
  readonly isAlwaysWhole: boolean;
  readonly buttons: ComponentChildren;
  readonly children: ComponentChildren;
}

/** A drawing that can be panned and zoomed, by pointer, buttons or keys. */
export function Viewport({
  label,
  width,
  height,
  indent,
  focus,
  isStepped,
  isAlwaysWhole,
  buttons,
  children,
}: Props): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const drawing = useRef<SVGGElement>(null);
  const frame = () => select(svg.current as SVGSVGElement);
  const zoomer = useMemo(
    () =>
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([0.01, 4])
        // The wheel alone goes on scrolling the page.
        .filter((event: MouseEvent) => (event.type === 'wheel' ? event.ctrlKey : !event.button))
        .on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
          drawing.current?.setAttribute('transform', String(transform)),
        ),
    [],
  );

  function showAll(smallest: number): void {
    const { clientWidth = 0, clientHeight = 0 } = svg.current ?? {};
    const whole = Math.min(
      (clientWidth - 2 * MARGIN) / width,
      (clientHeight - 2 * MARGIN) / height,
      LARGEST_FIT,
    );
    const scale = Math.max(whole, smallest);
    zoomer.transform(
      frame(),
      zoomIdentity
        .translate(Math.max(MARGIN, (clientWidth - scale * width) / 2), MARGIN)
        .scale(scale),
    );
  }

  function showFocus(): void {
    const { clientWidth, clientHeight } = svg.current as SVGSVGElement;
    const [x, y] = zoomTransform(svg.current as SVGSVGElement).apply([focus.x, focus.y]);
    if (x < 0 || x > clientWidth || y < 0 || y > clientHeight - MARGIN)
      zoomer.translateTo(frame(), focus.x, focus.y, [
        clientWidth / 2,
        Math.min(clientHeight - 3 * MARGIN, MARGIN + focus.y),
      ]);
  }

  useLayoutEffect(() => {
    frame().call(zoomer);
    const observer = new ResizeObserver(() => {
      showAll(isAlwaysWhole ? 0 : SMALLEST_READABLE);
      showFocus();
    });
    observer.observe(svg.current as SVGSVGElement);
    return () => observer.disconnect();
  }, [width, height]);
  useLayoutEffect(showFocus, [focus.x, focus.y]);

  function pan(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    if (!move || (isStepped && !event.shiftKey)) return;
    event.preventDefault();
    const [x, y] = move.map((unit) => (80 * unit) / zoomTransform(svg.current as SVGSVGElement).k);
    zoomer.translateBy(frame(), x, y);
  }

  return (
    <div class="viewport">
      <svg
        ref={svg}
        role="img"
        aria-label={`${label}. The arrow keys move it${isStepped ? ', with Shift' : ''}.`}
        tabindex={0}
        onKeyDown={pan}
      >
        <g ref={drawing}>
          <g class="indent" style={{ transform: `translateX(${indent}px)` }}>
            {children}
          </g>
        </g>
      </svg>
      <div class="row">
        {buttons}
        <button
          type="button"
          aria-label={`${label}: zoom out`}
          onClick={() => zoomer.scaleBy(frame(), 1 / 1.6)}
        >
          −
        </button>
        <button
          type="button"
          aria-label={`${label}: zoom in`}
          onClick={() => zoomer.scaleBy(frame(), 1.6)}
        >
          +
        </button>
        <button type="button" aria-label={`${label}: fit`} onClick={() => showAll(0)}>
          Fit
        </button>
      </div>
    </div>
  );
}
