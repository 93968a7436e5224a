import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { plural } from '../common/words';
import { cs246 } from '../formats/courses/cs246';
import { formatFromFile } from '../formats/descriptionFile';
import type { Format } from '../formats/Format';
import { FORMATS } from '../formats/list';
import { type Document, read, typed } from './Document';
import { DropPanel, FileButton, Problem } from './files';

interface Props {
  readonly original: Document;
  readonly format: Format | undefined;
  readonly problem: string | undefined;
  readonly onOriginal: (original: Document) => void;
  readonly onFormat: (format: Format | undefined) => void;
}

export function Inputs({
  original,
  format = cs246,
  problem,
  onOriginal,
  onFormat,
}: Props): JSX.Element {
  const [refusal, setRefusal] = useState<string>();
  const formats = FORMATS.includes(format) ? FORMATS : [...FORMATS, format];
  const opening = (use: (opened: Document) => void) => (file: File) =>
    read(file)
      .then(use)
      .then(
        () => setRefusal(undefined),
        (error: Error) => setRefusal(error.message),
      );
  const openOriginal = opening(onOriginal);
  const openDescription = opening(({ bytes, name }) => onFormat(formatFromFile(bytes, name)));
  const type = (text: string): void => {
    setRefusal(undefined);
    onOriginal(typed(text));
  };
  const choose = (chosen: Format): void => {
    setRefusal(undefined);
    onFormat(chosen === cs246 ? undefined : chosen);
  };

  return (
    <div class="inputs">
      <DropPanel label="The input" onFile={openOriginal}>
        <label for="text">Type a text, or drop a file here</label>
        <textarea
          id="text"
          rows={2}
          spellcheck={false}
          value={original.text ?? ''}
          placeholder={
            original.text === undefined ? `${original.name} is open. Type here to replace it.` : ''
          }
          onInput={(event) => type(event.currentTarget.value)}
        />
        <div class="row">
          <FileButton onFile={openOriginal}>Open a file</FileButton>
          <span class="faint">
            {original.name}: {plural(original.bytes.length, 'byte')}
          </span>
        </div>
      </DropPanel>
      <DropPanel label="The format" onFile={openDescription}>
        <label for="course">Pick a course, or drop a description</label>
        <select
          id="course"
          value={formats.indexOf(format)}
          onChange={(event) => choose(formats[event.currentTarget.selectedIndex])}
        >
          {formats.map(({ name }, index) => (
            <option key={name} value={index}>
              {name}
            </option>
          ))}
        </select>
        <p class="faint">{format.about}</p>
        <FileButton onFile={openDescription}>Open a description</FileButton>
      </DropPanel>
      <Problem text={refusal ?? problem} />
    </div>
  );
}
