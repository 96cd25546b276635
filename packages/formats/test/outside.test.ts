import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boxGrid } from '@fieldline/mesh';
import { expect, test } from 'vitest';
import { describeWith, project, works } from '../../../test/support/index.ts';
import { readHeatData, readMdf, writeCsv, writeHeatData, writeMdf } from '../src/index.ts';
import { bytesOf, fileOf } from './files.ts';

describeWith('gfortran', works('gfortran', '--version'), 'a Fortran program', () => {
  test('reads our mesh, and writes meshes and data that we read and write alike', () => {
    const grid = boxGrid([
      [-1.5, 0, 2],
      [-2.5e-120, 1],
      [-3, -0.25],
    ]);
    grid.nodeRegion.fill(2);
    grid.cellRegion.set([1, 2]);
    grid.regionNames.push('Outer boundary', 'Core');
    const folder = project({ 'in.mdf': bytesOf(writeMdf(grid, 'binary')) });
    execFileSync('gfortran', [join(import.meta.dirname, 'exchange.f90'), '-o', 'exchange'], {
      cwd: folder,
    });
    execFileSync(join(folder, 'exchange'), { cwd: folder });
    const bytes = (name) => readFileSync(join(folder, name));
    expect(readMdf(fileOf([bytes('out.mdf')]))).toEqual(grid);
    expect(readMdf(fileOf([bytes('text.mdf')]))).toEqual(grid);
    const data = readHeatData(fileOf([bytes('out.001')]));
    expect(data).toMatchObject({
      grid,
      time: 7.5,
      unitsPerMetre: 100,
      temperature: grid.x.map((x) => 10 * x),
    });
    expect(data.regions[1]).toEqual({ name: 'Core', fixed: true, density: 8000, emissivity: 0.8 });
    expect(bytesOf(writeHeatData(data, 'binary'))).toEqual(bytes('out.001'));
  });
});

describeWith('python3', works('python3', '--version'), "Python's csv module", () => {
  test('reads our cells back, with formulas disarmed and numbers untouched', () => {
    const row = ['a,b', 'say "hi"', 'two\nlines', '=1+1', '-1.50', '@x', 0.1 + 0.2, undefined];
    const program = 'import csv, json, sys; print(json.dumps(list(csv.reader(sys.stdin))))';
    expect(
      JSON.parse(execFileSync('python3', ['-c', program], { input: writeCsv([row]) })),
    ).toEqual([
      ['a,b', 'say "hi"', 'two\nlines', "'=1+1", '-1.50', "'@x", '0.30000000000000004', ''],
    ]);
  });
});
