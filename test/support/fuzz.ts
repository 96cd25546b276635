// Seeded mutation fuzzing. A parser passes if each mutant gives a result or an InputError, soon and
// in little memory. FUZZ_SCALE multiplies the number of mutants, and FUZZ_SEED picks others.
import { createContext, Script } from 'node:vm';
import { seededRandom } from './index.ts';

const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
/** Thousands of times what a parser needs: it only stops one that hangs. */
const HANG_MS = 20_000;
const HUGE_BYTES = 400e6;

// prettier-ignore
const NUMBERS = [
  '0', '-0', '-1', '1', '2', '3', '0.5', '255', '65536', '1000000', '99999999', '2147483647', '-2147483648',
  '4294967296', '9007199254740993', '1e15', '1e308', '-1e308', '1e-320', '1e999', 'NaN', 'inf', '.inf', '1,5', '',
];
// prettier-ignore
const WORDS = [
  '__proto__', 'constructor', 'null', '~', '[]', '{}', '""', '"', '${', '${1/0}', '*a', '&a', '<<', '\\', '/', '.', '..', ';', 'End',
];
const INTEGERS = [0, 1, -1, 0x7fffffff, -0x80000000, 0xffff, 0x1000000, 0x7ff80000, 0x7ff00000];
const NESTS = [
  ['(', ')'],
  ['[', ']'],
  ['{a: ', '}'],
  ['-', ''],
  ['- ', ''],
  ['<a>', '</a>'],
  ['1+', ''],
  [' ', ''],
  ['1', ''],
  [',', ''],
];
const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/gi;
const WORD = /[^\s,;:=()/<>[\]{}"]+/g;

/** Each takes the file as Latin-1 text, so that it serves for binary files too. */
function mutations(random, phrases) {
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const splice = (text, at, length, piece) => text.slice(0, at) + piece + text.slice(at + length);
  const swap = (text, pattern, make) => {
    const match = pick([...text.matchAll(pattern)]);
    return match ? splice(text, match.index, match[0].length, make(match[0])) : text;
  };
  // Headers hold the counts, so half of the changes go near the start.
  const offset = (text) => below(random() < 0.5 ? text.length : Math.min(text.length, 128));
  const byLines = (change) => (text) => {
    const lines = text.split('\n');
    change(lines, below(lines.length), below(lines.length));
    return lines.join('\n');
  };
  const number = (text) => swap(text, NUMBER, () => pick(NUMBERS));
  const phrase = () =>
    pick(phrases).replace(/(?<=[ /,])[a-z]\w*/g, (word) =>
      random() < 0.8 ? pick(NUMBERS.slice(0, pick([7, 25]))) : word,
    );
  return [
    (text) => text.slice(0, below(text.length)),
    (text) => splice(text, offset(text), 1, String.fromCharCode(below(256))),
    (text) => splice(text, offset(text), 1 + below(16), ''),
    (text) => {
      const bytes = Buffer.alloc(4);
      bytes[pick(['writeInt32LE', 'writeInt32BE'])](pick(INTEGERS));
      return splice(text, offset(text) & pick([~0, ~1, ~3]), 4, bytes.toString('latin1'));
    },
    byLines((lines, at) => lines.splice(at, 1)),
    byLines((lines, at, to) => lines.splice(to, 0, lines[at])),
    byLines((lines, at, to) => ([lines[at], lines[to]] = [lines[to], lines[at]])),
    byLines((lines, at) =>
      lines.splice(at, 0, ...Array(lines[at].length < 80 ? 300 : 2).fill(lines[at])),
    ),
    number,
    number,
    number,
    (text) => swap(text, WORD, () => pick(WORDS)),
    (text) => swap(text, WORD, () => pick(text.match(WORD))),
    (text) =>
      swap(text, WORD, (word) => {
        const [[open, close], depth] = [pick(NESTS), pick([60, 400, 4000, 60_000])];
        return open.repeat(depth) + word + close.repeat(depth);
      }),
    ...Array(phrases.length > 0 ? 6 : 0).fill(
      byLines((lines, at) => lines.splice(at, 0, phrase())),
    ),
  ];
}

const context = createContext({});
const call = new Script('action()');

function memoryInUse() {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** What is wrong with how `action` ends, if anything is. A script's time limit is what can stop a loop. */
async function faultOf(action) {
  const before = memoryInUse();
  try {
    context.action = action;
    await call.runInContext(context, { timeout: HANG_MS });
  } catch (error) {
    if (error?.name !== 'InputError')
      return `${error} ${/\/packages\/(.*\.ts:\d+)/.exec(error?.stack)?.[1]}`.slice(-250);
  }
  return memoryInUse() - before > HUGE_BYTES ? 'a huge allocation' : undefined;
}

/** The part of a mutant that differs from its seed, with a little of what surrounds it. */
function changeIn(mutant, seed) {
  let [from, to] = [0, 0];
  while (from < mutant.length && mutant[from] === seed[from]) from++;
  while (to < mutant.length - from && mutant.at(-1 - to) === seed.at(-1 - to)) to++;
  const shown = mutant.slice(Math.max(0, from - 25), mutant.length - to + 15);
  return `at ${from}: ${JSON.stringify(shown.replace(/(.{1,5}?)\1{20,}/gs, '$1$1$1…').slice(0, 200))}`;
}

/**
 * Gives `parse` the seed, which it must accept, and then `count` mutants of it. `phrases` are lines
 * of the same language to work in. Returns one example of each kind of fault.
 */
export async function fuzz(seed, parse, count, phrases = []) {
  const clean = Buffer.from(seed).toString('latin1');
  await parse(Buffer.from(seed));
  const random = seededRandom(SEED * 7919 + clean.length);
  const all = mutations(random, phrases);
  const faults = new Map();
  for (let run = 0; run < count * SCALE; run++) {
    let text = clean;
    do text = all[Math.floor(random() * all.length)](text);
    while (random() < 0.35 && text.length < 20_000);
    const fault = await faultOf(() => parse(Buffer.from(text, 'latin1')));
    const kind = fault?.replace(/\d+(?=.* )/g, 'N');
    if (fault && !faults.has(kind)) faults.set(kind, `${fault} ${changeIn(text, clean)}`);
  }
  return [...faults.values()];
}
