// Two ways for a file to come in: a button, and a drop.

import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Document, read } from './Document';

interface Props {
  readonly children: ComponentChildren;
  readonly onFile: (file: File) => void;
}

export function FileButton({ children, onFile }: Props): JSX.Element {
  const take = (input: HTMLInputElement): void => {
    if (input.files?.[0]) onFile(input.files[0]);
    // So that the same file can be opened again once it has been mended.
    input.value = '';
  };
  return (
    <label class="button">
      {children}
      <input type="file" class="unseen" onChange={(event) => take(event.currentTarget)} />
    </label>
  );
}

export function DropPanel({
  children,
  onFile,
  label,
}: Props & { readonly label: string }): JSX.Element {
  const [isOver, setOver] = useState(false);
  const drop = ({ dataTransfer }: DragEvent): void => {
    setOver(false);
    if (dataTransfer?.files[0]) onFile(dataTransfer.files[0]);
  };
  return (
    <section
      aria-label={label}
      class={isOver ? 'drop over' : 'drop'}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      {children}
    </section>
  );
}

export const Problem = ({ text }: { readonly text: string | undefined }): JSX.Element => (
  <p role="alert" class="problem">
    {text}
  </p>
);

/** Reads a file for `use`, and keeps the reason if either refuses it. */
export function useOpener(
  use: (opened: Document) => void,
): [string | undefined, (file: File) => void] {
  const [refusal, setRefusal] = useState<string>();
  return [
    refusal,
    (file) =>
      read(file)
        .then(use)
        .then(
          () => setRefusal(undefined),
          (error: Error) => setRefusal(error.message),
        ),
  ];
}
