import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  formatDiagnostic,
  nearestWord,
  parseNumber,
  placeIn,
  sourceFromBytes,
} from '../src/index.ts';

describe('decoding', () => {
  const text = 'Name Küche – 5 °C\nEnd';
  const lines = ['Name Küche – 5 °C', 'End'];
  const utf16 = Buffer.from(text, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 without one', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['Windows-1252', Buffer.from(text.replace('–', '\x96'), 'latin1')],
    ['CRLF', Buffer.from(text.replace('\n', '\r\n'))],
    ['CR', Buffer.from(text.replace('\n', '\r'))],
    ['a final Ctrl-Z', Buffer.from(`${text}\x1a`)],
  ])('%s gives the same lines', (_, bytes) => {
    expect(sourceFromBytes('a', bytes).lines).toEqual(lines);
  });

  test('binary and rich-text files are named as such', () => {
    expect(() => sourceFromBytes('a', Uint8Array.of(66, 0, 0, 0, 9, 8, 7, 1))).toThrow(
      'a: this is not a text file',
    );
    expect(() => sourceFromBytes('a', Buffer.from('{\\rtf1 Global}'))).toThrow('rich-text');
  });
});

describe('numbers', () => {
  test.each([
    ['1.000', 1],
    ['5.67E6', 5.67e6],
    ['6.8845E+09', 6.8845e9],
    ['5', 5],
    ['.5', 0.5],
    ['+5.', 5],
    ['1.5D-3', 1.5e-3],
    ['1.000000+100', 1e100],
    ['\u22122e\u22121', -0.2],
  ])('%s is %d', (text, value) => expect(parseNumber(text)).toBe(value));

  test.each(['', '1.5x', '0x10', '1e', '1e999', 'NaN', 'Infinity', '1,5', '1-2', '--1', '1.2.3'])(
    '"%s" is no number',
    (text) => expect(parseNumber(text)).toBeUndefined(),
  );

  test('every double comes back from its spelling', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(parseNumber(value.toExponential().replace('e', 'D'))).toBe(value + 0);
      }),
    );
  });
});

describe('messages', () => {
  test('a diagnostic shows the place, the line and the fault', () => {
    const place = placeIn({ file: 'probe.win', lines: ['', '\tCnod(2) = 0.05'] }, 1, 1, 4);
    expect(formatDiagnostic('unknown command', place, 'A hint.')).toBe(
      'probe.win:2:2: unknown command\n  2 |  Cnod(2) = 0.05\n       ^^^^\n  A hint.',
    );
  });

  test('escape codes in a line do not reach the terminal', () => {
    const place = placeIn({ file: 'a', lines: ['\u001b[2Jx'] }, 0);
    expect(formatDiagnostic('bad \u0007', place)).not.toMatch(/(?!\n)\p{Cc}/u);
  });

  test('a slip finds its word, and nonsense finds none', () => {
    const known = ['Cp', 'Cond', 'Void', 'Mode'];
    expect(['cnod', 'CONDD', 'xyzzy'].map((word) => nearestWord(word, known))).toEqual([
      'Cond',
      'Cond',
      undefined,
    ]);
  });
});
