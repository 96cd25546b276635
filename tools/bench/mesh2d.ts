import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure, printRatio, requireAgreement, runTool, type Benchmark } from './measure.ts';
import { gmshElements } from './mesh.ts';

/** A disc in a unit square. Each size gives about a million triangles. */
const SCRIPT = `Param engine = Structured
Param cell = 0.001414
Global
  XMesh
    0 1 \${cell}
  End
  YMesh
    0 1 \${cell}
  End
  Engine \${engine}
End
Region Fill Square
  Rectangle 0 0 1 1
End
Region Fill Disc
  Circle 0.5 0.5 0.3
End
EndFile
`;
const SIZE = 0.00152;
const GEO = `SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.5, 0.5, 0, 0.3};
BooleanFragments{ Surface{1}; Delete; }{ Surface{2}; Delete; }
Mesh.MeshSizeMin = ${SIZE};
Mesh.MeshSizeMax = ${SIZE};
`;

export const mesh2d: Benchmark = (folder, rounds) => {
  writeFileSync(join(folder, 'disc.min'), SCRIPT);
  writeFileSync(join(folder, 'disc.geo'), GEO);
  const runs = Array.from({ length: rounds }, () => ({
    structured: runTool(folder, 'mesh2d', 'disc.min'),
    unstructured: runTool(
      folder,
      'mesh2d',
      'disc.min',
      '--set',
      'engine=Triangles',
      '--set',
      `cell=${SIZE}`,
    ),
    gmsh: measure(folder, ['gmsh', '-2', '-nt', '2', '-bin', 'disc.geo']),
  }));
  for (const [engine, atLeast] of [
    ['structured', 10],
    ['unstructured', 4],
  ] as const) {
    const { metrics } = runs[0][engine];
    requireAgreement(
      'relative difference in the number of elements',
      Math.abs(gmshElements(runs[0].gmsh.stdout) / metrics.elements - 1),
      0.1,
    );
    requireAgreement('error in our areas', metrics.maxAreaError, 1e-4);
    printRatio(
      [`mesh2d, ${engine}`, 'Gmsh, frontal Delaunay, 2 threads'],
      runs.map((run) => [run[engine], run.gmsh] as const),
      { atLeast },
    );
  }
};
