import { described } from '../described';

export const cs106b = described({
  name: 'cs106b',
  about: "Stanford CS 106B: magic, the leaves, then the tree's shape",
  bitOrder: 'low-first',
  leafOrder: 'signed',
  ties: 'newest',
  header: [
    { field: 'constant', hex: 'a76b10c5', also: ['a86b10c5'] },
    { field: 'number', of: 'leaves', bytes: 1, minus: 1 },
    { field: 'leaves' },
    { field: 'number', of: 'lastByteBits', bytes: 1 },
    { field: 'tree', order: 'pre', leafMark: 0, joinedMark: 1, symbolBits: 0 },
  ],
});
