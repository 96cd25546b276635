import { writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cellRule, referenceCell, stiffnessRule } from '@fieldline/fem';
import { expect, onTestFinished, test } from 'vitest';
import { describeWith, fieldline, readText, start } from '../../../test/support/index.ts';
import {
  nodeSet,
  pressureOn,
  printedDisplacements,
  relativeDifference,
} from '../../../tools/peers/calculix.ts';
import { block, solved, STEEL } from './support.ts';

/** For this test only. CalculiX integrates a quadratic prism at three points in each of three layers, which is not exact. */
function useReducedRule() {
  const ninePoints = cellRule('line', 4).flatMap((layer) =>
    cellRule('triangle', 2).map(({ local: [x, y], weight }) => ({
      ...referenceCell('prism15').at([x, y, layer.local[0]]),
      weight: weight * layer.weight,
    })),
  );
  // Every caller shares this array. A mock of the module would outlive the file, as tests are not isolated.
  const rule = stiffnessRule('prism15');
  const full = rule.splice(0, rule.length, ...ninePoints);
  onTestFinished(() => void rule.splice(0, rule.length, ...full));
}

const HAS_CCX = /Version/.test(spawnSync('ccx', ['-v'], { encoding: 'utf8' }).stdout ?? '');

/** A bent bar of steel, and of a composite whose fibres lie askew. */
const bent = (x, y, z) => [x, 0.2 * y + 0.2 * x * x, 0.15 * z];
const PLY = {
  youngsModulus: [140e9, 10e9, 8e9],
  poissonsRatio: [0.3, 0.25, 0.4],
  shearModulus: [5e9, 4e9, 3e9],
  density: 1600,
  expansion: [1e-6, 3e-5, 2e-5],
  axes: { x: [2, 1, 1], y: [0, 1, 0] },
};
const MATERIALS = `*MATERIAL, NAME=STEEL
*ELASTIC
200e9, 0.3
*DENSITY
7800
*EXPANSION, ZERO=20
12e-6
*MATERIAL, NAME=PLY
*ELASTIC, TYPE=ENGINEERING CONSTANTS
140e9, 10e9, 8e9, 0.3, 0.25, 0.4, 5e9, 4e9
3e9
*DENSITY
1600
*EXPANSION, TYPE=ORTHO, ZERO=20
1e-6, 3e-5, 2e-5
*ORIENTATION, NAME=FIBRES
2, 1, 1, 0, 1, 0
*SOLID SECTION, ELSET=REGION_1, MATERIAL=STEEL
*SOLID SECTION, ELSET=REGION_2, MATERIAL=PLY, ORIENTATION=FIBRES
*INITIAL CONDITIONS, TYPE=TEMPERATURE
EVERY, 20`;

describeWith('calculix-ccx', HAS_CCX, 'a mesh exported by convert', () => {
  test.each([
    ...['tetra', 'tetra10', 'hexahedron', 'hexahedron20'].map((type) => [type, 'full', [8, 2, 2]]),
    // With different rules, the two agree only as both converge.
    ['prism15', 'full', [32, 8, 4]],
    ['prism15', 'reduced', [8, 2, 2]],
  ])(
    'of %s, with the %s rule, moves the same in CalculiX, within 0.1%',
    async (type, integration, counts) => {
      if (integration === 'reduced') useReducedRule();
      const mesh = block(type, counts, bent, (x) => (x < 0.5 ? 1 : 2));
      const found = await solved(
        {
          analysis: 'solid',
          material: STEEL,
          parts: [{ group: 2, material: PLY }],
          supports: [
            { on: { x: 0 }, type: 'fixed' },
            { on: { x: 1 }, move: { y: 2e-4 } },
          ],
          loads: [{ pressure: 1e5, on: { z: 0.15 } }, { gravity: [0, 0, 30] }],
          temperature: { value: 50, reference: 20 },
        },
        mesh,
      );
      const { folder } = found;
      expect((await fieldline(folder, ['convert', 'mesh.vtu', 'mesh.inp'])).code).toBe(0);
      const deck = [
        '*INCLUDE, INPUT=mesh.inp',
        ...nodeSet(mesh, 'EVERY', () => true),
        ...nodeSet(mesh, 'ROOT', ([x]) => x === 0),
        ...nodeSet(mesh, 'TIP', ([x]) => x === 1),
        MATERIALS,
        '*STEP\n*STATIC\n*BOUNDARY\nROOT, 1, 3\nTIP, 2, 2, 2e-4\n*TEMPERATURE\nEVERY, 50',
        ...pressureOn(mesh, 1e5, ([, , z]) => z === 0.15),
        'REGION_1, GRAV, 30, 0, 0, 1\nREGION_2, GRAV, 30, 0, 0, 1',
        '*NODE PRINT, NSET=EVERY\nU\n*END STEP\n',
      ];
      writeFileSync(join(folder, 'peer.inp'), deck.join('\n'));
      const { stdout } = await start(folder, ['ccx', 'peer']).ended;
      const theirs = printedDisplacements(readText(folder, 'peer.dat'));
      expect(stdout).not.toMatch('ERROR');
      expect(theirs).toHaveLength(mesh.points.length);
      const ours = found.result().flatMap(({ displacement }) => displacement);
      expect(relativeDifference(ours, theirs)).toBeLessThan(1e-3);
    },
  );
});
