// What an exercise asks for, and which of its options can be combined.

import type { CodeOptions } from '../../codes/lengthLimited';
import type { Table } from './table/readTable';
import type { Conventions } from './trees';

export interface Question extends CodeOptions, Conventions {
  readonly canonical?: boolean;
  readonly weights?: Table;
  /** The user's own codes, which are used instead of ours. With weights, they are graded too. */
  readonly codes?: Table;
  readonly method?: 'huffman' | 'shannon-fano';
  /** How many different digits the codes use, from 2 (the default) to 10. */
  readonly radix?: number;
  /** Gives a code to each sequence of this many symbols. */
  readonly block?: number;
  /** The length of the fixed-length code to compare with. The default is the shortest that fits. */
  readonly fixedBits?: number;
  /** Whether each word of a message is one symbol. */
  readonly words?: boolean;
  /** A message to encode. */
  readonly encode?: string;
  /** Digits to decode. */
  readonly decode?: string;
  /** Whether to list the merges that build the tree. */
  readonly steps?: boolean;
}

/** Returns two options of the question that can't be used together, if it has any. */
export function findConflict(question: Question): [keyof Question, keyof Question] | undefined {
  const findOption = (...keys: (keyof Question)[]): keyof Question | undefined =>
    keys.find((key) => question[key]);
  const isBinary = (question.radix ?? 2) === 2;
  if (question.method === 'shannon-fano') {
    const other = findOption('steps', 'maxLength', 'codes', 'mergedFirst', 'lastListed');
    return isBinary ? other && ['method', other] : ['method', 'radix'];
  }
  const other = isBinary ? undefined : findOption('canonical', 'maxLength');
  return other && ['radix', other];
}
