import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fieldline, project, readText } from '../../../test/support/index.ts';
import { convert } from '../src/index.ts';

const tetrahedron = (size) =>
  `*NODE\n1,0,0,0\n2,${size},0,0\n3,0,${size},0\n4,0,0,${size}\n*ELEMENT, TYPE=C3D4\n1,1,2,3,4\n`;
const PLACES = ['found', '.', 'meshes'];

test('--template looks in the search folders, then the current one, then beside the mesh', async () => {
  const folder = project({
    'meshes/a.inp': tetrahedron(1),
    ...Object.fromEntries(PLACES.map((place) => [`${place}/T.bas`, `${place}\n`])),
  });
  const run = () =>
    fieldline(folder, [
      'convert',
      'meshes/a.inp',
      'out.dat',
      '--template',
      't.bas',
      '--search',
      'found',
    ]);
  for (const place of PLACES) {
    await run();
    expect(readText(folder, 'out.dat')).toBe(`${place}\n`);
    rmSync(join(folder, place, 'T.bas'));
  }
  expect((await run()).stderr).toContain(
    'cannot find the template "t.bas" in "found", ".", "meshes"',
  );
});

test('a template is given the last step of a series, with a warning', async () => {
  const steps = [1, 2].map((time) => `<DataSet timestep="${time}" file="${time}.vtu"/>`);
  const folder = project({
    '1.inp': tetrahedron(1),
    '2.inp': tetrahedron(2),
    'a.pvd': `<VTKFile type="Collection"><Collection>${steps.join('')}</Collection></VTKFile>`,
    't.bas': '*loop nodes\n*NodesCoord(1)\n*end\n',
  });
  for (const time of [1, 2])
    await convert(join(folder, `${time}.inp`), join(folder, `${time}.vtu`));
  const { warnings } = await convert(join(folder, 'a.pvd'), join(folder, 'out.dat'), {
    template: 't.bas',
  });
  expect([readText(folder, 'out.dat'), warnings]).toEqual([
    '0\n2\n0\n0\n',
    [expect.stringMatching(/one step: the last of 2/)],
  ]);
});

test('--orient turns the faces of a surface that disagree with most', async () => {
  const faces = (first) => `*ELEMENT, TYPE=S3\n1,${first}\n2,1,2,4\n3,2,3,4\n4,1,4,3\n`;
  const nodes = tetrahedron(1).split('*ELEMENT')[0];
  const folder = project({ 'mixed.inp': nodes + faces('1,2,3') });
  const run = (orient) => convert(join(folder, 'mixed.inp'), join(folder, 'out.avs'), { orient });
  expect((await run(false)).warnings).toEqual([expect.stringMatching(/disagree across 3 edges/)]);
  const { metrics, warnings } = await run(true);
  expect([metrics.turnedElements, warnings]).toEqual([1, []]);
  expect(readText(folder, 'out.avs')).toMatch(/tri (1 3 2|2 1 3|3 2 1)\n2 \d tri 1 2 4\n/);
});
