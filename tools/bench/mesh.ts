import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeStl } from '../../packages/formats/src/geometry.ts';
import {
  alternate,
  measure,
  printRatio,
  requireAgreement,
  ROOT,
  runTool,
  type Benchmark,
} from './measure.ts';
import { triangulatedSphere } from './sphere.ts';

const CYLINDER = readFileSync(join(ROOT, 'tools/bench/cylinder.min'), 'utf8');

/** The same cylinder and box. This size gives about a million tetrahedra. */
const GEO = `SetFactory("OpenCASCADE");
Box(1) = {-0.5, -0.5, -0.5, 1, 1, 1};
Cylinder(2) = {0, 0, -0.365, 0, 0, 0.73, 0.3};
BooleanFragments{ Volume{1}; Delete; }{ Volume{2}; Delete; }
Mesh.MeshSizeMin = 0.0161;
Mesh.MeshSizeMax = 0.0161;
`;

export function gmshElements(log: string): number {
  return Number([...log.matchAll(/\d+ nodes (\d+) elements/g)].at(-1)?.[1]);
}

export const mesh3d: Benchmark = (folder, rounds) => {
  writeFileSync(join(folder, 'cylinder.min'), CYLINDER);
  writeFileSync(join(folder, 'cylinder.geo'), GEO);
  const pairs = alternate(
    rounds,
    () => runTool(folder, 'metamesh', 'cylinder.min'),
    () => measure(folder, ['gmsh', '-3', '-algo', 'hxt', '-nt', '2', '-bin', 'cylinder.geo']),
  );
  const [{ metrics }, { stdout }] = pairs[0];
  const elements = gmshElements(stdout);
  requireAgreement(
    'relative difference in the number of elements',
    Math.abs(elements / metrics.elements - 1),
    0.1,
  );
  requireAgreement(
    'error in the volume of our cylinder',
    Math.abs(metrics.region2VolumeError),
    1e-3,
  );
  printRatio(['metamesh', 'Gmsh, HXT, 2 threads'], pairs, { atLeast: 2 });
};

export const meshStl: Benchmark = (folder, rounds) => {
  const withPart = (part: string): string => CYLINDER.replace(/Cylinder([^]*?)Fab .*/, part);
  writeFileSync(join(folder, 'sphere.min'), withPart('Sphere$1Fab 0.4'));
  writeFileSync(join(folder, 'facets.min'), withPart('STL sphere$1'));
  const chunks = [...writeStl(triangulatedSphere(0.4, 112), 'binary')];
  writeFileSync(
    join(folder, 'sphere.stl'),
    Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))),
  );
  const pairs = alternate(
    rounds,
    () => runTool(folder, 'metamesh', 'sphere.min'),
    () => runTool(folder, 'metamesh', 'facets.min'),
  );
  const [exact, faceted] = pairs[0].map(({ metrics }) => metrics.region2Volume);
  requireAgreement('relative difference in volume', Math.abs(faceted / exact - 1), 1e-3);
  printRatio(['Sphere', 'STL of 100,352 facets'], pairs, { atMost: 3 });
};

export const meshScale: Benchmark = (folder, rounds) => {
  writeFileSync(join(folder, 'cylinder.min'), CYLINDER);
  const pairs = alternate(
    rounds,
    () => runTool(folder, 'metamesh', 'cylinder.min'),
    () => runTool(folder, 'metamesh', 'cylinder.min', '--set', 'cells=216', '--out-dir', 'fine'),
  );
  printRatio(['1,000,000 elements', '10,077,696 elements'], pairs, { atMost: 13 });
};
