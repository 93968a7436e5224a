// A header is its fields, one after another.

import type { BitWriter } from '../../coding/BitWriter';
import { type Description, type Field, fieldOf } from '../Description';
import type { Contents } from '../Format';
import { constant } from './constant';
import { counts } from './counts';
import type { Facts, FieldCodec } from './FieldCodec';
import { FieldReader, type ReadOptions } from './FieldReader';
import { leaves } from './leaves';
import { number } from './number';
import { pad } from './pad';
import { tree } from './tree';

const CODECS = { constant, number, counts, tree, leaves, pad };

const codecOf = ({ field }: Field): FieldCodec<Field> => CODECS[field];

function factsFor(description: Description, contents: Contents): Facts {
  const facts = { ...contents, description, treeBits: 0, fileBits: 0 };
  const treeField = fieldOf(description.header, 'tree');
  if (treeField) facts.treeBits = tree.bits(treeField, facts, 0);
  for (const field of description.header) {
    facts.fileBits += codecOf(field).bits(field, facts, facts.fileBits);
  }
  facts.fileBits += contents.payloadBits;
  return facts;
}

export function writeFields(description: Description, contents: Contents, writer: BitWriter): void {
  const facts = factsFor(description, contents);
  for (const field of description.header) codecOf(field).write(field, facts, writer);
}

/** Reads up to the first fault. What the fields say is not yet checked against each other. */
export function readFields(
  description: Description,
  bytes: Uint8Array,
  options: ReadOptions = {},
): FieldReader {
  const reader = new FieldReader(bytes, description, options);
  for (const field of description.header) reader.fault ??= codecOf(field).read(field, reader);
  return reader;
}
