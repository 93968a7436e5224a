// The constant that a header begins with, where it has one.

import { toHex } from '../common/bytes';
import type { ConstantField, Description } from './Description';
import { showConstant, spellingsOf } from './fields/constant';

export const magicOf = ({ header: [first] }: Description): ConstantField | undefined =>
  first?.field === 'constant' ? first : undefined;

/** The description with each of its headers in turn. */
export const layoutsOf = (description: Description): Description[] => [
  description,
  ...(description.otherHeaders ?? []).map((header) => ({ ...description, header })),
];

export function hasMagic(layout: Description, bytes: Uint8Array): boolean {
  const magic = magicOf(layout);
  if (!magic) return false;
  return spellingsOf(magic).includes(toHex(bytes.subarray(0, magic.hex.length / 2)));
}

/** The header that this file's magic number calls for, or else the usual one. */
export function layoutFor(description: Description, bytes: Uint8Array): Description {
  if (!description.otherHeaders) return description;
  return layoutsOf(description).find((layout) => hasMagic(layout, bytes)) ?? description;
}

/** What a file can begin with, or undefined if there is no magic number to say. */
export function firstBytesOf(description: Description | undefined): number[] | undefined {
  if (!description || !magicOf(description)) return undefined;
  return layoutsOf(description)
    .flatMap((layout) => spellingsOf(magicOf(layout) as ConstantField))
    .map((digits) => Number.parseInt(digits.slice(0, 2), 16));
}

/** This layout, with the magic number that `bytes` begin with as its only one. */
export function withMagicOf(layout: Description, bytes: Uint8Array): Description {
  const hex = toHex(bytes.subarray(0, (magicOf(layout)?.hex.length ?? 0) / 2));
  return {
    ...layout,
    header: layout.header.with(0, { field: 'constant', hex }),
    otherHeaders: undefined,
  };
}

/** The magic number that `bytes` begin with, as a handout would give it. */
export const magicIn = (description: Description, bytes: Uint8Array): string =>
  showConstant(toHex(bytes.subarray(0, (magicOf(description)?.hex.length ?? 0) / 2)), description);
