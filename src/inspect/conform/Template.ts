import { parse, quote } from 'shell-quote';
import { printable } from '../../coding/words';

export interface Files {
  readonly in: string;
  readonly out: string;
  readonly counts: string;
}

/** A command with holes for file names. It is split into words once, and never meets a shell. */
export class Template {
  /** The words after the program may hold {in}, {out} and {counts}. */
  constructor(
    readonly program: string,
    private readonly words: readonly string[],
  ) {}

  /** Quotes group words as in a shell. Gives the reason where the text is not a plain command. */
  static parse(text: string): Template | string {
    const entries = parse(text, (variable) => `$${variable}`);
    const words = entries.flatMap((entry) => {
      if (typeof entry === 'string') return [entry];
      return 'pattern' in entry ? [entry.pattern] : [];
    });
    if (words.length < entries.length) {
      return 'no shell runs it, so leave out | ; < > and #: without {in} it reads stdin, and without {out} it writes stdout';
    }
    return words[0] ? new Template(words[0], words.slice(1)) : 'it names no program';
  }

  uses(hole: keyof Files): boolean {
    return this.words.some((word) => word.includes(`{${hole}}`));
  }

  argumentsFor(files: Files): string[] {
    return this.words.map((word) =>
      word.replace(/\{(in|out|counts)\}/g, (_, hole: keyof Files) => files[hole]),
    );
  }

  /** What to type to run it again. */
  commandLine(files: Files, capturesStdout: boolean): string {
    const parts = [shellWords([this.program, ...this.argumentsFor(files)])];
    if (!this.uses('in')) parts.push('<', shellWords([files.in]));
    if (capturesStdout) parts.push('>', shellWords([files.out]));
    return parts.join(' ');
  }
}

/** A word that a terminal would obey is spelled in escapes, which bash and zsh read back. */
function shellWord(word: string): string {
  if (printable(word) === word) return quote([word]);
  const escapes = [...Buffer.from(word)].map((byte) =>
    /[\w ./-]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\x${byte.toString(16).padStart(2, '0')}`,
  );
  return `$'${escapes.join('')}'`;
}

const shellWords = (words: readonly string[]): string => words.map(shellWord).join(' ');
