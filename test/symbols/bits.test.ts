// The public BitReader and BitWriter.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitReader, BitWriter, HuffmanCode } from '../../src';
import { catchErrorCode } from '../support/samples';
import { anyCodeList, packBits } from './support';

const anyBitOrder = fc.constantFrom('high-first', 'low-first');
const anyNumber = fc
  .tuple(fc.nat(32), fc.integer())
  .map(([count, bits]) => ({ count, value: (bits >>> 0) % 2 ** count }));

function formatNumber({ count, value }, bitOrder) {
  const digits = [...(value + 2 ** count).toString(2).slice(1)];
  return (bitOrder === 'high-first' ? digits : digits.reverse()).join('');
}

test.for([
  ['high-first', [0b110_10_000, 0x12, 0x34]],
  ['low-first', [0b000_01_110, 0x34, 0x12]],
])('with %s, a number starts at that bit, and a code at its first bit', ([bitOrder, bytes]) => {
  const writer = new BitWriter({ bitOrder });
  writer.writeBits(6, 3);
  writer.writeSymbol(HuffmanCode.fromCodes({ a: '0', b: '10' }), 'b');
  writer.alignToByte();
  writer.writeBits(0x1234, 16);
  expect([...writer.finish()]).toEqual(bytes);
});

test('any mix of numbers, two codes and alignment is written and read back', () => {
  const anyStep = fc.oneof(anyNumber, fc.nat(), fc.nat(), fc.nat(), fc.constant('align'));
  const anySteps = fc.array(anyStep, { maxLength: 3000, size: 'max' });
  fc.assert(
    fc.property(anyBitOrder, anyCodeList(300), anySteps, (bitOrder, codeList, steps) => {
      const named = new Map(codeList.toReversed().map((code, index) => [`#${index}`, code]));
      const codes = [HuffmanCode.fromCodes(codeList), HuffmanCode.fromCodes(named)];
      const pickSymbol = (pick) => {
        const index = (pick >> 1) % codeList.length;
        return [codes[pick & 1], pick & 1 ? `#${index}` : index];
      };
      const writer = new BitWriter({ bitOrder });
      let bits = '';
      const ends = steps.map((step) => {
        if (step === 'align') {
          writer.alignToByte();
          bits += '0'.repeat(-bits.length & 7);
        } else if (typeof step === 'number') {
          const [code, symbol] = pickSymbol(step);
          writer.writeSymbol(code, symbol);
          bits += code.codes.get(symbol);
        } else {
          writer.writeBits(step.value, step.count);
          bits += formatNumber(step, bitOrder);
        }
        return writer.position === bits.length && bits.length;
      });
      expect(writer.finish()).toEqual(packBits(bits, bitOrder));

      const reader = new BitReader(writer.finish(), { bitOrder });
      const isStepRead = (step) => {
        if (step === 'align') return reader.alignToByte() === undefined;
        if (typeof step !== 'number') return reader.readBits(step.count) === step.value;
        const [code, symbol] = pickSymbol(step);
        return reader.readSymbol(code) === symbol;
      };
      expect(steps.map((step) => (isStepRead(step) ? reader.position : 'wrong'))).toEqual(ends);
    }),
    { numRuns: 60 },
  );
});

test('a writer overwrites from an earlier position, and a reader reads from any position', () => {
  fc.assert(
    fc.property(anyBitOrder, fc.nat(50), anyNumber, (bitOrder, start, number) => {
      const writer = new BitWriter({ bitOrder });
      writer.writeBits(2 ** 25 - 1, 25);
      writer.writeBits(2 ** 25 - 1, 25);
      writer.position = start;
      writer.writeBits(number.value, number.count);
      expect(writer.position).toBe(start + number.count);
      const bits = `${'1'.repeat(start)}${formatNumber(number, bitOrder)}`.padEnd(50, '1');
      expect(writer.finish()).toEqual(packBits(bits, bitOrder));

      const reader = new BitReader(writer.finish(), { bitOrder });
      reader.position = start;
      expect(reader.readBits(number.count)).toBe(number.value);
    }),
  );
});

test.for(['high-first', 'low-first'])('with %s, a failed read does not move', (bitOrder) => {
  const code = HuffmanCode.fromCodes({ a: '0', b: '100' });
  // Many symbols come first, so that the reader has started to use its table.
  const bits = `${'0'.repeat(1000)}101${'0'.repeat(59)}10`;
  const reader = new BitReader(packBits(bits, bitOrder), { bitOrder });
  for (let count = 0; count < 1000; count++) reader.readSymbol(code);
  expect([catchErrorCode(() => reader.readSymbol(code)), reader.position]).toEqual([
    'CORRUPT',
    1000,
  ]);
  reader.position = 1062;
  const actions = [
    () => reader.readSymbol(code),
    () => reader.readBits(3),
    () => (reader.position += 3),
  ];
  for (const action of actions)
    expect([catchErrorCode(action), reader.position]).toEqual(['TRUNCATED', 1062]);
  reader.alignToByte();
  expect([reader.readBits(0), catchErrorCode(() => reader.readSymbol(code))]).toEqual([
    0,
    'TRUNCATED',
  ]);
});

test.for([
  [() => new BitWriter('low-first'), 'options must be an object'],
  [() => new BitReader(new Uint8Array(1), { bitOrder: 'lsb' }), 'not "lsb"'],
  [() => new BitReader([1, 2]), 'must be a Uint8Array'],
  [() => new BitWriter().writeBits(8, 3), 'from 0 to 7, not 8'],
  [() => new BitWriter().writeBits(-1, 32), 'from 0 to 4,294,967,295, not -1'],
  [() => new BitWriter().writeBits(1.5, 3), 'not 1.5'],
  [() => new BitWriter().writeBits(1), 'from 0 to 32, not undefined'],
  [() => new BitReader(new Uint8Array(9)).readBits(33), 'from 0 to 32, not 33'],
  [() => new BitWriter().writeSymbol('a', HuffmanCode.fromData('a')), 'must be a HuffmanCode'],
  [() => new BitReader(new Uint8Array(1)).readSymbol(), 'must be a HuffmanCode'],
  [() => Object.assign(new BitWriter(), { position: 1 }), 'from 0 to 0, not 1'],
  [() => Object.assign(new BitReader(new Uint8Array(1)), { position: -1 }), 'not -1'],
])('invalid argument %# throws a TypeError', ([action, text]) => {
  expect(action).toThrow(
    expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(text) }),
  );
});
