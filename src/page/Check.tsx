import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { aboutFile } from '../common/Fault';
import { check } from '../diagnose/check';
import type { Comparison, Diagnosis } from '../diagnose/Diagnosis';
import { doubts, headline } from '../diagnose/report/checkText';
import type { Format } from '../formats/Format';
import { type Document, read } from './Document';
import { DropPanel, FileButton, Problem } from './files';
import { Scroller } from './Scroller';
import { useOutcome } from './useOutcome';

function Bits({ from, wrongBit, yours, right }: Comparison): JSX.Element {
  const bytes = Array.from(
    { length: Math.max(yours.length, right.length) / 8 },
    (_, index) => 8 * index,
  );
  const classOf = (start: number): string => (wrongBit - from - start >= 16 ? 'far' : '');
  // Where one of the files has ended, its bits are dots.
  const cells = (bits: string): JSX.Element[] =>
    bytes.map((start) => (
      <td key={start} class={classOf(start)}>
        {[...bits.slice(start, start + 8).padEnd(8, '·')].map((bit, index) =>
          from + start + index === wrongBit ? <mark key={index}>{bit}</mark> : bit,
        )}
      </td>
    ));
  return (
    <Scroller label="Your bits against the reference" class="comparison">
      <table>
        <tbody>
          <tr>
            <th scope="row">Byte</th>
            {bytes.map((start) => (
              <td key={start} class={`faint ${classOf(start)}`}>
                {(from + start) / 8}
              </td>
            ))}
          </tr>
          <tr>
            <th scope="row">Yours</th>
            {cells(yours)}
          </tr>
          <tr>
            <th scope="row">Right</th>
            {cells(right)}
          </tr>
        </tbody>
      </table>
    </Scroller>
  );
}

const Verdict = ({
  name,
  diagnosis,
}: {
  readonly name: string;
  readonly diagnosis: Diagnosis;
}): JSX.Element => (
  <>
    <h3 class={diagnosis.verdict === 'wrong' ? 'bad' : 'good'}>
      {name}: {headline(diagnosis)}
    </h3>
    {diagnosis.causes.map(({ mistake, fix }) => (
      <p key={mistake}>
        <b>{mistake}</b>
        <br />
        Fix: {fix}
      </p>
    ))}
    {[...doubts(diagnosis), ...diagnosis.findings].map((line) => (
      <p key={line}>{line}</p>
    ))}
    {diagnosis.comparison && <Bits {...diagnosis.comparison} />}
  </>
);

export function Check({
  original,
  format,
}: {
  readonly original: Document;
  readonly format: Format | undefined;
}): JSX.Element {
  const [opening, setOpening] = useState<Promise<Document>>();
  const open = (file: File): void => setOpening(read(file));
  const { value, problem } = useOutcome(async () => {
    const file = await opening;
    try {
      return file && { name: file.name, diagnosis: check(file.bytes, original.bytes, { format }) };
    } catch (error) {
      throw aboutFile(original.name, error);
    }
  }, [opening, original, format]);

  return (
    <DropPanel label="Check" onFile={open}>
      <h2>3. Check your own program</h2>
      <div class="row">
        <FileButton onFile={open}>Open your program's file</FileButton>
        <span class="faint">Or drop here what it made of {original.name}.</span>
      </div>
      <div aria-live="polite">{value && <Verdict {...value} />}</div>
      <Problem text={problem} />
    </DropPanel>
  );
}
