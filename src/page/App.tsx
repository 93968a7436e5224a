import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Format } from '../formats/Format';
import { analyse } from './analyse';
import { Build } from './Build';
import { Check } from './Check';
import type { Document } from './Document';
import { Follow } from './Follow';
import { Inputs } from './Inputs';
import { useOutcome } from './useOutcome';

interface Props {
  readonly original: Document;
  /** With none, the edition of cs246 that holds the input is used. */
  readonly format: Format | undefined;
}

export function App(first: Props): JSX.Element {
  const [original, setOriginal] = useState(first.original);
  const [format, setFormat] = useState(first.format);
  const { value: analysis, problem } = useOutcome(
    () => analyse(original, format),
    [original, format],
  );
  return (
    <>
      <header>
        <h1>Huffman coding, step by step</h1>
        <p>In your course's own file format. Nothing leaves this page.</p>
      </header>
      <main>
        <Inputs
          original={original}
          format={format}
          problem={problem}
          onOriginal={setOriginal}
          onFormat={setFormat}
        />
        {analysis && <Build analysis={analysis} />}
        {analysis && <Follow analysis={analysis} />}
        <Check original={original} format={format} />
      </main>
    </>
  );
}
