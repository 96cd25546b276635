import { expect, test } from 'vitest';
import { observedOrder } from '../../../test/support/index.ts';
import { block, box, disc, expectWithin, solved, STEEL } from './support.ts';

const quarterRing = (s, t, z) => [
  (100 + 100 * s) * Math.cos((Math.PI * t) / 2),
  (100 + 100 * s) * Math.sin((Math.PI * t) / 2),
  20 * z,
];
const symmetry = (...planes) => planes.map((on) => ({ on, type: 'symmetry' }));
/** Lamé's tube of radii 100 and 200 mm under 100 MPa, in plane strain. */
const TUBE = { hoop: 500e6 / 3, axial: 20e6, bore: ((1.3 * 1e8 * 0.1) / 200e9 / 3) * (0.4 + 4) };
const PRESSED = {
  unit: 'mm',
  material: STEEL,
  loads: [{ pressure: 1e8, on: { circle: { radius: 100 } } }],
  points: { bore: [100, 0, 0] },
};

test("a thick cylinder under pressure has Lamé's stresses in plane strain, as a solid and about its axis", async () => {
  const plane = await solved(
    { ...PRESSED, analysis: 'planeStrain', supports: symmetry({ x: 0 }, { y: 0 }) },
    block('quad8', [16, 12], (s, t) => quarterRing(s, t, 0)),
  );
  const solid = await solved(
    {
      ...PRESSED,
      analysis: 'solid',
      supports: symmetry([{ x: 0 }, { y: 0 }, { z: 0 }, { z: 20 }]),
    },
    block('hexahedron20', [16, 12, 1], quarterRing),
  );
  const revolved = await solved(
    {
      ...PRESSED,
      analysis: 'axisymmetric',
      axis: 'y',
      supports: symmetry({ y: 0 }, { y: 20 }),
      loads: [{ pressure: 1e8, on: { x: 100 } }],
    },
    block('triangle6', [24, 4], (s, t) => [100 + 100 * s, 20 * t]),
  );
  for (const found of [plane, solid, revolved]) {
    expectWithin(found.boreDisplacementX, TUBE.bore, 1e-4);
    expectWithin(found.boreStressPrincipal1, TUBE.hoop, 2e-3);
    expectWithin(found.boreStressXX, -1e8, 1e-2);
    expect(found.warnings).toBe('');
  }
  expectWithin(plane.support2ReactionY, -1e7, 1e-9);
  expectWithin(revolved.support2ReactionY, TUBE.axial * Math.PI * 0.03, 1e-4);
});

test('the displacement of linear rings converges at second order', async () => {
  const counts = [4, 8, 16];
  const errors = [];
  const model = {
    ...PRESSED,
    analysis: 'axisymmetric',
    axis: 'x',
    supports: symmetry({ x: 0 }, { x: 20 }),
    loads: [{ pressure: 1e8, on: { y: 100 } }],
    points: { bore: [0, 100] },
  };
  for (const n of counts)
    errors.push(
      (
        await solved(
          model,
          block('quad', [1, n], (s, t) => [20 * s, 100 + 100 * t]),
        )
      ).boreDisplacementY - TUBE.bore,
    );
  expect(-observedOrder(counts, errors)).toBeCloseTo(2, 1);
});

test('supports in local frames give the same tube from a sector of 20°', async () => {
  const mesh = block('quad9', [12, 3], (s, t) => quarterRing(s, 0.3 + (t * 20) / 90, 0));
  const edge = (degrees) => ({
    line: [
      [0, 0],
      [`300*cos(${degrees}*pi/180)`, `300*sin(${degrees}*pi/180)`],
    ],
  });
  const on = [edge(27), edge(47)];
  for (const support of [
    { on, type: 'roller' },
    { on, fix: 'y', axes: { cylindrical: [0, 0, 1] } },
    { on, fix: 'x', axes: { x: ['-y', 'x'] } },
  ]) {
    const found = await solved(
      { ...PRESSED, points: {}, analysis: 'planeStrain', supports: [support] },
      mesh,
    );
    expectWithin(found.maxDisplacement, TUBE.bore, 1e-4);
  }
});

test('a bore that is moved along its normal takes the pressure that would move it', async () => {
  const supports = [
    ...symmetry({ x: 0 }, { y: 0 }),
    { on: { circle: { radius: 100 } }, move: { normal: -1000 * TUBE.bore }, name: 'pin' },
  ];
  const found = await solved(
    { ...PRESSED, loads: [], analysis: 'planeStrain', supports },
    block('triangle6', [12, 16], (s, t) => quarterRing(s, t, 0)),
  );
  expectWithin(found.strainEnergy, (1e8 * TUBE.bore * Math.PI * 0.05) / 2, 1e-3);
});

test("a heated bimetal strip has Timoshenko's curvature, and a stress that jumps at the joint", async () => {
  const brass = { youngsModulus: 100e9, poissonsRatio: 0.34, expansion: 19e-6 };
  const found = await solved(
    {
      analysis: 'planeStress',
      unit: 'mm',
      thickness: 5,
      material: STEEL,
      parts: [{ group: 2, material: brass }],
      supports: [
        { on: { x: 0 }, type: 'symmetry' },
        { at: [0, 0], fix: 'y' },
      ],
      temperature: { value: 90, reference: 20 },
      points: { along: [20, 0], below: [5, 0.9999999], above: [5, 1.001] },
    },
    block('quad8', [40, 4], box(40, 2), (_, y) => (y < 0.5 ? 1 : 2)),
  );
  const curvature = (24 * 7e-6 * 70) / (0.002 * (14 + 2 + 0.5));
  expectWithin(found.alongDisplacementY, (-curvature * 0.02 ** 2) / 2, 1e-6);
  const force = (curvature * (300e9 * 1e-9)) / 12 / 1e-3;
  expectWithin(found.belowStressXX, force / 1e-3 + 200e9 * curvature * 5e-4, 1e-4);
  expectWithin(found.aboveStressXX, -force / 1e-3 - 100e9 * curvature * 4.99e-4, 1e-4);
  expect(found.region2MaxVonMises).toBeGreaterThan(-found.aboveStressXX);
});

test('in plane strain a free body that is heated is stressed only along z', async () => {
  const found = await solved(
    {
      analysis: 'planeStrain',
      material: STEEL,
      supports: symmetry({ x: 0 }, { y: 0 }),
      temperature: { value: 50, reference: 0 },
      points: { p: [1, 1] },
    },
    block('triangle', [2, 2]),
  );
  expectWithin(found.pStressZZ, -200e9 * 12e-6 * 50, 1e-10);
  expectWithin(found.pDisplacementX, 1.3 * 12e-6 * 50, 1e-10);
  expectWithin(found.strainEnergy, (200e9 * (12e-6 * 50) ** 2) / 2, 1e-10);
});

test('a temperature that is linear in space leaves a free solid with no stress and no warning', async () => {
  const supports = [
    { at: [0, 0, 0], type: 'fixed' },
    { at: [1, 0, 0], fix: ['y', 'z'] },
    { at: [0, 1, 0], fix: 'z' },
  ];
  const found = await solved(
    {
      analysis: 'solid',
      material: STEEL,
      supports,
      temperature: { value: '100*x + 30*z', reference: 0 },
    },
    block('tetra10', [2, 2, 2]),
  );
  expect(found.maxVonMises).toBeLessThan(1e-2);
  expect(found.warnings).toBe('');
});

const PLY = {
  youngsModulus: [140e9, 10e9, 8e9],
  poissonsRatio: [0.3, 0.25, 0.4],
  shearModulus: [5e9, 4e9, 3e9],
};

test('a ply pulled off its axis stretches and shears as its turned compliance says', async () => {
  const [c, s] = [Math.cos(Math.PI / 6), 0.5];
  const [s11, s22, s12, s66] = [1 / 140e9, 1 / 10e9, -0.3 / 140e9, 1 / 5e9];
  const along = s11 * c ** 4 + (2 * s12 + s66) * (c * s) ** 2 + s22 * s ** 4;
  const shear = (2 * s11 - 2 * s12 - s66) * s * c ** 3 - (2 * s22 - 2 * s12 - s66) * s ** 3 * c;
  const material = { ...PLY, expansion: [1e-6, 3e-5], axes: { x: [c, s] } };
  const model = {
    material,
    loads: [{ traction: [1e6, 0, 0], on: { x: 1 } }],
    temperature: { value: 2, reference: 0 },
    points: { p: [1, 0, 0] },
  };
  const sheet = await solved(
    {
      ...model,
      analysis: 'planeStress',
      thickness: 1,
      supports: [
        { on: { x: 0 }, fix: 'x' },
        { at: [0, 0], fix: 'y' },
      ],
    },
    block('quad', [2, 2]),
  );
  const solid = await solved(
    {
      ...model,
      analysis: 'solid',
      supports: [
        { on: { x: 0 }, fix: 'x' },
        { on: { x: 0, y: 0 }, fix: 'y' },
        { on: { z: 0 }, fix: 'z' },
      ],
    },
    block('prism', [2, 2, 1]),
  );
  for (const found of [sheet, solid]) {
    expectWithin(found.pDisplacementX, 1e6 * along + 2 * (1e-6 * c * c + 3e-5 * s * s), 1e-9);
    expectWithin(found.pDisplacementY, 1e6 * shear + 4 * (1e-6 - 3e-5) * c * s, 1e-9);
  }
});

test('the shears of a stiffness and of the moduli are in the order 12, 13, 23', async () => {
  const stiffness = [0, 1, 2, 3, 4, 5].map((i) =>
    [0, 1, 2, 3, 4, 5].map((j) =>
      i === j ? [9, 9, 9, 5, 4, 3][i] * 1e9 : i + j === 4 && i * j === 0 ? 1e9 : 0,
    ),
  );
  const model = {
    analysis: 'solid',
    supports: [{ on: 'all', move: { x: '(y + z) / 1000', y: 'z / 1000', z: 0 } }],
    points: { p: [0.5, 0.5, 0.5] },
  };
  for (const [material, xx] of [
    [PLY, 0],
    [{ stiffness }, 1e6],
  ]) {
    const found = await solved({ ...model, material }, block('hexahedron', [2, 2, 2]));
    [found.pStressXX, found.pStressXY, found.pStressXZ, found.pStressYZ].forEach((value, at) =>
      expect(value).toBeCloseTo([xx, 5e6, 4e6, 3e6][at], 3),
    );
  }
});

test('a shaft twists by T L / G J, and its support bears the torque', async () => {
  const found = await solved(
    {
      analysis: 'solid',
      material: STEEL,
      supports: [{ on: { z: 0 }, type: 'fixed' }],
      loads: [{ moment: [0, 0, 100], on: { z: 0.1 } }],
      points: { rim: [0.01, 0, 0.1] },
    },
    block('hexahedron20', [6, 6, 2], (s, t, z) => [...disc(0.01, s, t), 0.1 * z]),
  );
  expectWithin(
    found.rimDisplacementY,
    (0.01 * 100 * 0.1) / ((200e9 / 2.6) * (Math.PI / 2) * 1e-8),
    1e-3,
  );
  expectWithin(found.reactionMomentZ, -100, 1e-9);
});

test('the reactions balance every kind of load', async () => {
  const loads = [
    [{ gravity: [0, 0, -10] }, 78000 * 2],
    [{ bodyForce: [0, 0, '-x'], on: { x: [1, 2] } }, 1.5],
    [{ pressure: '3*x', on: { z: 1 } }, 6],
    [{ lineForce: [0, 0, -7], on: { y: 1, z: 1 } }, 14],
    [{ force: [0, 0, -5], on: { x: 2, z: 0 } }, 5],
    [{ force: [0, 0, -5], on: { x: 2 } }, 5],
    [{ force: [0, 0, -5], on: 'region1' }, 5],
    [{ force: [0, 0, -5], at: [1.3, 0.4, 0.9] }, 5],
    [{ traction: [4, 0, 0], axes: { x: [0, 0, -1] }, on: { x: 2 } }, 4],
  ];
  for (const [load, total] of loads) {
    const found = await solved(
      {
        analysis: 'solid',
        material: STEEL,
        supports: [{ on: { x: 0 }, type: 'clamped' }],
        loads: [load],
      },
      block('tetra10', [2, 1, 1], box(2, 1, 1)),
    );
    expectWithin(found.reactionZ, total, 1e-9);
  }
});

test('half a beam with antisymmetry bends as the whole', async () => {
  const model = {
    analysis: 'planeStress',
    thickness: 0.1,
    material: STEEL,
    loads: [{ traction: [0, 1e4], on: { x: 4 } }],
    points: { tip: [4, 0] },
  };
  const clamp = { on: { x: 0 }, type: 'clamped' };
  const whole = await solved(
    { ...model, supports: [clamp] },
    block('quad8', [8, 4], (s, t) => [4 * s, t - 0.5]),
  );
  const half = await solved(
    { ...model, supports: [clamp, { on: { y: 0 }, type: 'antisymmetry' }] },
    block('quad8', [8, 2], box(4, 0.5)),
  );
  expectWithin(half.tipDisplacementY, whole.tipDisplacementY, 1e-9);
});

test("the book's wire, fixed at one end, is exact at its nodes", async () => {
  const found = await solved({
    analysis: 'wire',
    length: 6,
    elements: 2,
    tension: 4,
    supports: [{ at: [0], type: 'fixed' }],
    loads: [{ lineForce: [0, -0.1] }],
    points: { end: [6], middle: [3] },
  });
  expectWithin(found.endDisplacementY, -0.45, 1e-12);
  expectWithin(found.middleDisplacementY, -0.3375, 1e-12);
  expectWithin(found.reactionY, 0.6, 1e-12);
});

test('a balloon whose material axes follow its wall stays round', async () => {
  const material = {
    youngsModulus: [5e6, 1e6],
    poissonsRatio: [0.2, 0.4],
    shearModulus: 4e5,
    axes: { x: ['x', 'y'] },
  };
  const found = await solved(
    {
      analysis: 'axisymmetric',
      axis: 'y',
      material,
      supports: symmetry({ y: 0 }),
      loads: [{ pressure: 10, on: { circle: { radius: 0.995 } } }],
      points: { pole: [0, 1], equator: [1, 0] },
    },
    block('quad8', [2, 20], (s, t) =>
      [Math.cos, Math.sin].map((f) => (0.995 + 0.01 * s) * f((Math.PI * t) / 2)),
    ),
  );
  expectWithin(found.poleDisplacementY, found.equatorDisplacementX, 1e-3);
  expectWithin(found.equatorDisplacementX, (0.6 * 500 * 0.995 ** 2) / 1e6, 5e-3);
});

test('cells that collapse at the centre of a ball under pressure do no harm', async () => {
  const found = await solved(
    {
      analysis: 'axisymmetric',
      axis: 'y',
      material: STEEL,
      supports: symmetry({ y: 0 }),
      loads: [{ pressure: 1e6, on: { circle: { radius: 1 } } }],
    },
    block('quad8', [3, 8], (s, t) => [Math.cos, Math.sin].map((f) => s * f((Math.PI * t) / 2))),
  );
  expectWithin(found.maxDisplacement, (0.4 * 1e6) / 200e9, 1e-4);
  expectWithin(found.minPrincipalStress, -1e6, 1e-4);
});
