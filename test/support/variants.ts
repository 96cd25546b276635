// A clean file, as editors, word processors and spreadsheets save it.

const FRACTION = /(?<![\w.])(\d+\.\d+)(?:e([+-]?\d+))?(?![\w.])/g;
const MINUS = /-(?=\d)/g;
const utf16 = (text) => Buffer.from(text, 'utf16le');

export const SPELLINGS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replace(/ {1,2}/g, '\t'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'a typographic minus': (text) => text.replace(MINUS, '\u2212'),
  'Fortran exponents': (text) => text.replace(FRACTION, (_, a, power = '+00') => `${a}D${power}`),
  'upper case': (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'a Ctrl-Z': (text) => `${text}\u001a`,
};

export const ENCODINGS = {
  'a BOM': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no BOM': utf16,
  // 0x96 is the dash that Word puts for a minus.
  'Windows-1252': (text) => Buffer.from(text.replace(MINUS, '\x96'), 'latin1'),
};

const mixed =
  (encoding, ...spellings) =>
  (text) =>
    ENCODINGS[encoding](spellings.reduce((done, name) => SPELLINGS[name](done), text));

export const battered = mixed(
  'UTF-16 BE',
  'Fortran exponents',
  'a typographic minus',
  'tabs',
  'upper case',
  'CR',
  'a Ctrl-Z',
);

/** Each spelling and encoding at least once, in few files, for readers that cost a run. */
export const MIXTURES = {
  battered,
  'a BOM, CRLF and lower case': mixed('a BOM', 'CRLF', 'lower case'),
  'UTF-16 LE and a Ctrl-Z': mixed('UTF-16 LE', 'a Ctrl-Z'),
  'Windows-1252 and non-breaking spaces': mixed('Windows-1252', 'non-breaking spaces'),
};

/** The rows of a table, less its comments, padded to one width as a spreadsheet saves them. */
function sheet(text, mark, cellOf = (cell) => cell, top = [], gap = []) {
  const own = text.split('\n').filter((line) => /^[^*#]/.test(line));
  const rows = [...top, ...own.flatMap((line) => [line.split(/[ ,]/).map(cellOf), ...gap])];
  const width = Math.max(...rows.map(({ length }) => length));
  const padded = rows.map((row) => Array.from({ length: width }, (_, at) => row[at] ?? ''));
  return padded.map((row) => `${row.join(mark)}\r\n`).join('');
}

const withComma = (cell) => cell.replace(/(?<=\d)\.(?=\d)/, ',');

export const SHEETS = {
  commas: (text) => sheet(text, ','),
  semicolons: (text) => sheet(text, ';'),
  'semicolons and decimal commas': (text) => sheet(text, ';', withComma),
  'tabs and decimal commas': (text) => sheet(text, '\t', withComma),
  'quoted cells': (text) => sheet(text, ',', (cell) => `"${cell}"`),
  'quoted decimal commas': (text) =>
    sheet(text, ',', (cell) => (cell === withComma(cell) ? cell : `"${withComma(cell)}"`)),
  'empty rows': (text) => sheet(text, ';', withComma, [], [[]]),
  'a title': (text) => sheet(text, ';', withComma, [['Measured by the lab'], []]),
  headings: (text) => sheet(text, ',', undefined, [['first (mm)', 'second (mm)']]),
};

/** Decimal commas, and commas between the cells too. */
export const ambiguous = (text) => sheet(text, ',', withComma).replace(/,+\r/g, '\r');
