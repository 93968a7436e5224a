// Two ways for a file to come in: a button, and a drop.

import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';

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
