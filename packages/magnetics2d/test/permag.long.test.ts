import { describe, expect, test } from 'vitest';
import {
  bench,
  expectNear,
  meshScript,
  MU0,
  pair,
  rod,
  ROUND,
  solenoid,
  sphere,
  square,
  wire,
  WIRE,
} from './solving.ts';

describe('forces', () => {
  test('two coils pull as the slope of their mutual inductance says', async () => {
    const mesh = meshScript(
      [-40, 40, 0, 40],
      3,
      [
        'Fill Air;Rectangle -40 0 40 40',
        'Fill One;Circle -1 3 0.2;Size 0.04',
        'Fill Two;Circle 1 3 0.2;Size 0.04',
        'Wall;Polyline -40 0 -40 40 40 40 40 0',
      ],
      'Triangles\nGrading 0.1',
    );
    const { permag, analyze } = await bench(mesh);
    await permag(`${ROUND};Region One Current 100;Region Two Current 100;Region Wall VecPot 0`);
    // Neumann's integral for two filaments, differentiated along the axis.
    let force = 0;
    for (let at = 0.5; at < 200; at++) {
      const cosine = Math.cos((Math.PI * at) / 200);
      force += (MU0 * 1e4 * 9 * 2 * cosine * (Math.PI / 200)) / (4 + 18 * (1 - cosine)) ** 1.5;
    }
    const expected = { properties1ForceZ: force, properties1LorentzForceZ: force };
    expectNear(await analyze('Input a.pou;Region One'), expected);
  });

  test('two wires repel by the volume, the stress and the line integrals', async () => {
    const { permag, analyze } = await bench(pair());
    await permag(
      'Set DUnit cm;Region Left Current -100;Region Right Current 100;Region Wall VecPot 0',
    );
    // The wall adds an image of each wire at 20² / 1.5.
    const image = 400 / 1.5;
    const force = 2e-7 * 1e4 * 100 * (1 / 3 - 1 / (image - 1.5) - 1 / (image + 1.5));
    const box = 'LineInt 0 -2 4 -2;LineInt 4 -2 4 2;LineInt 4 2 0 2;LineInt 0 2 0 -2';
    const found = await analyze(`Input a.pou;Label right;Region Right;Force Left;${box}`);
    const round = (name) =>
      [1, 2, 3, 4].reduce((sum, side) => sum + found[`line${side}${name}`], 0);
    expectNear(
      { ...found, force: round('ForceX'), current: round('FreeCurrent') },
      { rightLorentzForceX: force, rightForceX: force, body1ForceX: -force, force, current: 100 },
    );
  });

  test('a magnet in a uniform field feels m × B, and the field may come from a Boundary', async () => {
    const { permag, analyze, makeMesh } = await bench(rod());
    await makeMesh(square(1, 5), 'far');
    await permag('Region 2 VecPot -1;Region 3 VecPot 1', 'far');
    await permag('Set Boundary far 0.5;Region Rod PerMag 1.2 30');
    const found = await analyze('Input a.pou;Force Rod');
    expectNear(found, { body1Torque: (-Math.PI * 1.2 * 0.1 * 0.5) / MU0 }, 0.003);
    expect(Math.abs(found.body1ForceX / found.body1Torque)).toBeLessThan(0.003);
  });

  test('a body that touches iron has no force from the stress', async () => {
    const { permag, analyze } = await bench(wire(0.4));
    await permag(`${WIRE};Region 3 Mu 10`);
    expect(await analyze('Input a.pou;Region 4')).not.toHaveProperty('properties1ForceX');
    await expect(analyze('Input a.pou;Force 4')).rejects.toThrow(
      'touches the magnetic or fixed region 3',
    );
  });
});

describe('materials with an axis', () => {
  const flat = (mu) => [0, 1, 2, 3, 4].map((b) => `${b} ${mu}`).join('\n');

  test.each(['8 2 30', 'Table one.mat two.mat 30'])('Mu %s turns the field', async (material) => {
    const files = { 'one.mat': flat(8), 'two.mat': flat(2) };
    const { permag, analyze, makeMesh } = await bench(rod(), files);
    await makeMesh(square(1, 5), 'far');
    await permag('Region 2 VecPot -5;Region 3 VecPot 5', 'far');
    await permag(`Set Boundary far;Region Rod Mu ${material}`);
    const gain = (mu) => (2 * mu) / (mu + 1 + (mu - 1) / 16);
    const [along, across] = [gain(8) * Math.cos(Math.PI / 6), -gain(2) / 2];
    expectNear(await analyze('Input a.pou;Point 0 0'), {
      point1Bx: along * Math.cos(Math.PI / 6) - across / 2,
      point1By: along / 2 + across * Math.cos(Math.PI / 6),
      point1H: Math.hypot(along / 8, across / 2) / MU0,
    });
  });

  test('a grade is its two points', async () => {
    const { permag } = await bench(rod(0.5));
    const energy = async (magnet) =>
      (await permag(`Region Wall VecPot 0;Region Rod PerMag ${magnet} 45`)).metrics.energy;
    expect(await energy('Grade alnico5')).toBe(await energy('1.25 0.055'));
  });
});

describe('a table with a sharp corner', () => {
  // A rod in a uniform field B₀ has a uniform B, with (1 + k) B + (1 − k) μ₀H = 2 B₀, where k is the
  // share of the area that it fills: here 1/16, with the corner at 1.8 T.
  test.each([
    ['Table iron', '', (b) => b - 1.8 + 1.8 / 5000],
    ['Table iron iron 0', '', (b) => b - 1.8 + 1.8 / 5000],
    ['Table iron', 'Set OffTable Unity', (b) => 1.8 / 5000 + (b - 1.8) * 100.98],
  ])('saturates a rod in under 25 steps: Mu %s %s', async (material, setting, fieldOf) => {
    const { permag, analyze, makeMesh } = await bench(rod(), { 'iron.mat': '0 5000\n1.8 5000\n' });
    const b = setting ? 1.805 : 2;
    const outside = ((17 / 16) * b + (15 / 16) * fieldOf(b)) / 2;
    await makeMesh(square(1, 5), 'far');
    await permag('Region 2 VecPot -5;Region 3 VecPot 5', 'far');
    const script = `Set Boundary far ${outside};Region Rod Mu ${material};${setting}`;
    expect((await permag(script)).metrics.iterations).toBeLessThan(25);
    expectNear(await analyze('Input a.pou;Point 0 0'), { point1Bx: b }, 0.002);
  });
});

describe('another solution', () => {
  test('is added by Superposition, about an axis too', async () => {
    const { permag, analyze, makeMesh } = await bench(sphere(0.2));
    await makeMesh(
      meshScript([-5, 5, 0, 10], 2.5, ['Fill;Rectangle -5 0 5 10', 'Top;L -5 10 5 10']),
      'far',
    );
    await permag(`${ROUND};Region 2 VecPot 5e-4`, 'far');
    await permag(`${ROUND};Set Superposition far.pou -2;Region 3 VecPot 0`);
    const found = await analyze('Input a.pou;Point 0 0;Point 1.3 2.1;Point -2 0.1');
    expectNear(found, { point1Bz: -0.2, point2Bz: -0.2, point3Bz: -0.2 }, 1e-6);
  });

  test('gives a small mesh the field of a large one', async () => {
    const { permag, analyze, makeMesh } = await bench(square(0.05, 0.5));
    await makeMesh(wire(0.2), 'far');
    await permag(WIRE, 'far');
    await permag('Set DUnit cm;Set Boundary far;Region 1 Current 318.31');
    const expected = { point1By: 0.008, properties1FreeCurrent: 318.31 };
    expectNear(await analyze('Input a.pou;Point 0.4 0;Region 1'), expected);
  });

  test('must be there, cover this one, have its symmetry and not be this one', async () => {
    const { permag, makeMesh } = await bench(solenoid(0.5));
    await makeMesh(square(), 'far');
    await expect(permag('Set Boundary far')).rejects.toThrow('cannot find the solution');
    await permag('Region 2 VecPot 0', 'far');
    await expect(permag('Set Boundary far')).rejects.toThrow('does not reach');
    await expect(permag('Set Boundary far;Set Geometry Cylin')).rejects.toThrow('is planar');
    await expect(permag('Set Boundary far', 'far')).rejects.toThrow('own result');
  });
});
