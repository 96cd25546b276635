import { expect, test } from 'vitest';
import { FILES, READERS, resultWith, specimenFolder } from './support/specimens.ts';
import { ambiguous, MIXTURES, SHEETS } from './support/variants.ts';

/** These have headings of their own. */
const HEADED = ['chart.csv', 'base.grd'];

test.each(READERS)('$file gives one result however it is saved', async (reader) => {
  const { file, isTable } = reader;
  const folder = await specimenFolder(reader.command);
  const clean = await resultWith(folder, reader, FILES[file]);
  expect(clean.error).toBeUndefined();
  const variants = { ...MIXTURES, ...(isTable && SHEETS) };
  if (HEADED.includes(file)) delete variants.headings;
  if (file === 'base.grd') delete variants['a title'];
  const differing = {};
  for (const [name, save] of Object.entries(variants)) {
    const result = await resultWith(folder, reader, save(FILES[file]));
    if (JSON.stringify(result) !== JSON.stringify(clean)) differing[name] = result.error ?? result;
  }
  expect(differing).toEqual({});

  // The comparison would show a misread number.
  const altered = FILES[file]
    .replace(/\d\.\d*5/g, (number) => `${number.slice(0, -1)}1`)
    .replace(' 1 1 Clay', ' 1 3 Clay')
    .replace('5 5 2', '5 5 99');
  expect(await resultWith(folder, reader, altered)).not.toEqual(clean);
});

test.each(READERS.filter(({ isTable }) => isTable))(
  '$file with commas in both roles is refused for that reason',
  async (reader) => {
    const folder = await specimenFolder(reader.command);
    expect(await resultWith(folder, reader, ambiguous(FILES[reader.file]))).toEqual({
      code: 2,
      error: expect.stringContaining('decimal comma'),
    });
  },
);

test.each(READERS.filter(({ file, isTable }) => !isTable && /\d\.\d/.test(FILES[file])))(
  '$file with a decimal comma in any one number is refused, or read rightly',
  async (reader) => {
    const text = FILES[reader.file];
    const folder = await specimenFolder(reader.command);
    const clean = await resultWith(folder, reader, text);
    const misread = [];
    for (const { index } of text.matchAll(/(?<=\d)\.(?=\d)/g)) {
      const typed = `${text.slice(0, index)},${text.slice(index + 1)}`;
      const { code, made } = await resultWith(folder, reader, typed);
      if (code !== 2 && made !== clean.made) misread.push(typed.slice(index - 12, index + 4));
    }
    expect(misread).toEqual([]);
  },
);

test.each(READERS.filter(({ file, isTable }) => !isTable && /EndFile/i.test(FILES[file])))(
  '$file without its EndFile gives a warning and the same result',
  async (reader) => {
    const folder = await specimenFolder(reader.command);
    const clean = await resultWith(folder, reader, FILES[reader.file]);
    expect(await resultWith(folder, reader, FILES[reader.file].replace(/EndFile/i, ''))).toEqual({
      ...clean,
      warnings: clean.warnings + 1,
    });
  },
);
