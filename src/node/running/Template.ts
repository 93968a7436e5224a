import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse, quote } from 'shell-quote';
import { printable } from '../../common/words';

export interface Files {
  readonly in: string;
  readonly out: string;
  readonly counts: string;
  readonly side: string;
}

const IS_WINDOWS = process.platform === 'win32';

/**
 * Programs run in a folder of links to the user's. Those don't lead upwards, and Windows may refuse
 * them.
 */
const fromAnywhere = (word: string): string =>
  (IS_WINDOWS || /^\.\.(\/|$)/.test(word)) && existsSync(word) ? resolve(word) : word;

/** A command with holes for file names. It is split into words once, which no shell reads again. */
export class Template {
  readonly program: string;
  private readonly words: readonly string[];

  /** The words after the program may hold {in}, {out}, {counts} and {side}. */
  constructor(program: string, words: readonly string[]) {
    [this.program, ...this.words] = [program, ...words].map(fromAnywhere);
  }

  /** Quotes group words as in a shell. Gives the reason where the text is not a plain command. */
  static parse(text: string, isWindows: boolean = IS_WINDOWS): Template | string {
    // On Windows a backslash is part of a path.
    const entries = parse(text, (variable) => `$${variable}`, { escape: isWindows ? '^' : '\\' });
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

  mentions(name: string): boolean {
    return [this.program, ...this.words].some((word) => word.split(/[/:=]/).includes(name));
  }

  argumentsFor(files: Files): string[] {
    return this.words.map((word) =>
      word.replace(/\{(in|out|counts|side)\}/g, (_, hole: keyof Files) => files[hole]),
    );
  }

  /** What to type, in its folder, to run it again. */
  commandLine(files: Files, capturesStdout: boolean): string {
    const pipe = this.uses('in') ? '' : `cat ${files.in} | `;
    const command = shellWords([this.program, ...this.argumentsFor(files)]);
    return `${pipe}${command}${capturesStdout ? ` > ${files.out}` : ''}`;
  }
}

/** A word that a terminal would obey is spelled in escapes, which bash and zsh read back. */
export function shellWord(word: string): string {
  if (printable(word) === word) return quote([word]);
  const escapes = [...Buffer.from(word)].map((byte) =>
    /[\w ./-]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\x${byte.toString(16).padStart(2, '0')}`,
  );
  return `$'${escapes.join('')}'`;
}

const shellWords = (words: readonly string[]): string => words.map(shellWord).join(' ');
