// A magnetic solution as a mesh with fields, and back: docs/formats/pou.md.
import { newMesh, planePoints, type Field, type Mesh } from '@fieldline/mesh';
import { scalarField } from '../meshes/label-arrays.ts';
import { driveDensity, fieldStrengthIn, fluxDensityIn, powerIn } from './fields.ts';
import { DEGREE, regionOf, type MagneticRegion, type MagneticSolution } from './solution.ts';
import { centreOf, trianglesOf } from './triangles.ts';

function suffixesOf(frequency: number | undefined): string[] {
  return frequency === undefined ? [''] : ['Real', 'Imaginary'];
}

/** The triangles alone, in metres. */
export function bareMeshOf({ triangles, unitsPerMetre, frequency }: MagneticSolution): Mesh {
  const { x, y, nodes, region, regionNames, isCylindrical } = triangles;
  return newMesh(planePoints(x, y), [{ type: 'triangle', nodes }], {
    cellRegion: region,
    regionNames,
    attributes: {
      unitsPerMetre,
      ...(isCylindrical && { revolvedAbout: 0 }),
      ...(frequency !== undefined && { frequency }),
    },
  });
}

export function meshOfMagnetics(solution: MagneticSolution): Mesh {
  const { triangles, frequency, flux, fixed, permeability } = solution;
  const { count, area, isCylindrical } = triangles;
  const scalar = (name: string, valueIn: (cell: number) => number): Field =>
    scalarField(
      name,
      new Float64Array(count).map((_, cell) => valueIn(cell)),
    );
  const vector = (name: string, part: number, valueIn: typeof fluxDensityIn): Field => {
    const values = new Float64Array(3 * count);
    for (let cell = 0; cell < count; cell++) values.set(valueIn(solution, part, cell), 3 * cell);
    return { name, components: 3, values };
  };
  // Over the volume that any reader gives a straight triangle, so that the power is kept.
  const powerDensity = (cell: number): number =>
    powerIn(solution, cell) /
    (area[cell] * (isCylindrical ? 2 * Math.PI * centreOf(triangles, cell)[1] : 1));
  const suffixes = suffixesOf(frequency);
  const own =
    frequency === undefined
      ? [
          vector('H', 0, fieldStrengthIn),
          scalarField('crossPermeability', permeability[1]),
          scalar('axisAngle', (cell) => regionOf(solution, cell).angle / DEGREE),
          scalar('coercivity', (cell) => regionOf(solution, cell).coercivity),
        ]
      : [
          scalar('powerDensity', powerDensity),
          scalar('conductivity', (cell) => regionOf(solution, cell).conductivity),
        ];
  return {
    ...bareMeshOf(solution),
    nodeFields: [
      ...suffixes.map((suffix, part) => scalarField(`fluxFunction${suffix}`, flux[part])),
      scalarField('fixed', Int32Array.from(fixed)),
    ],
    cellFields: [
      ...suffixes.map((suffix, part) => vector(`B${suffix}`, part, fluxDensityIn)),
      ...own,
      scalarField('permeability', permeability[0]),
      ...suffixes.map((suffix, part) =>
        scalar(`driveDensity${suffix}`, (cell) => driveDensity(solution, part, cell)),
      ),
    ],
  };
}

/** Undefined unless the mesh is one that `meshOfMagnetics` made. */
export function magneticsOfMesh(mesh: Mesh): MagneticSolution | undefined {
  const { unitsPerMetre, revolvedAbout, frequency } = mesh.attributes ?? {};
  const [block, another] = mesh.blocks;
  if (unitsPerMetre === undefined || another || block?.type !== 'triangle') return undefined;
  const suffixes = suffixesOf(frequency);
  const materials =
    frequency === undefined ? ['crossPermeability', 'axisAngle', 'coercivity'] : ['conductivity'];
  const nodal = fieldsNamed(mesh.nodeFields, ['fixed', ...suffixes.map((s) => `fluxFunction${s}`)]);
  const drives = fieldsNamed(
    mesh.cellFields,
    suffixes.map((suffix) => `driveDensity${suffix}`),
  );
  const cells = fieldsNamed(mesh.cellFields, ['permeability', ...materials]);
  if (!nodal || !drives || !cells) return undefined;
  const [x, y] = [0, 1].map((axis) => nodal[0].map((_, node) => mesh.points[3 * node + axis]));
  const { cellRegion: region, regionNames } = mesh;
  const isCylindrical = revolvedAbout !== undefined;
  const triangles = trianglesOf({ x, y, nodes: block.nodes, region, regionNames, isCylindrical });
  const [fixed, ...flux] = nodal;
  const isFree = new Set(
    region.filter((_, cell) => [0, 1, 2].some((at) => !fixed[block.nodes[3 * cell + at]])),
  );
  const regions = new Map<number, MagneticRegion>();
  for (const [number, area] of triangles.regionArea) {
    const cell = region.indexOf(number);
    const partsOf = (parts: Float64Array[], at: number, scale = 1): [number, number] => [
      scale * parts[0][at],
      scale * (parts[1]?.[at] ?? 0),
    ];
    regions.set(number, {
      potential: isFree.has(number) ? undefined : partsOf(flux, block.nodes[3 * cell]),
      current: partsOf(drives, cell, area),
      conductivity: frequency === undefined ? 0 : cells[1][cell],
      angle: frequency === undefined ? cells[2][cell] * DEGREE : 0,
      coercivity: frequency === undefined ? cells[3][cell] : 0,
    });
  }
  const permeability = [cells[0], cells[frequency === undefined ? 1 : 0]] as const;
  const fields = { flux, fixed: Uint8Array.from(fixed), permeability };
  return { triangles, unitsPerMetre, frequency, regions, ...fields };
}

function fieldsNamed(fields: readonly Field[], names: string[]): Float64Array[] | undefined {
  const found = names.flatMap(
    (wanted) => fields.find(({ name, components }) => name === wanted && components === 1) ?? [],
  );
  return found.length === names.length
    ? found.map(({ values }) => new Float64Array(values))
    : undefined;
}
