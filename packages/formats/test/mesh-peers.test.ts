import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cellMeasures, distance, nodeSupports, pointAt, shapeOf } from '@fieldline/mesh';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeWith, readText, works, writeFiles } from '../../../test/support/index.ts';
import {
  cellsOf,
  countsOf,
  described,
  formatNamed,
  LINEAR_TYPES,
  mean,
  read,
  specimen,
  TYPES,
  volumeOf,
  WRITERS,
  written,
} from './meshes.ts';

const PYTHON = '/usr/bin/python3';
const FIND =
  'from importlib.util import find_spec as f; assert f("vtkmodules") and f("meshio") and f("gmsh")';
const SHARED_WITH_MESHIO = [
  ...LINEAR_TYPES,
  'triangle6',
  'quad8',
  'tetra10',
  'hexahedron20',
  'hexahedron27',
];
const NOT_READ = {
  gmsh: { nastran: ['quad9', 'pyramid13'] },
  meshio: { abaqus: ['pyramid', 'triangle6'], avs: ['vertex'], nastran: ['triangle6', 'quad8'] },
};

function specimenFor(peer, name) {
  const types = peer === 'meshio' ? SHARED_WITH_MESHIO : TYPES;
  const mesh = specimen(
    types.filter(
      (type) => formatNamed(name).cellTypes.includes(type) && !NOT_READ[peer][name]?.includes(type),
    ),
  );
  // meshio fails on any AVS or MSH 2.2 file that has cell data and several types of cell.
  return peer === 'meshio' && /avs|msh2/.test(name)
    ? { ...mesh, cellFields: [], cellGroups: [] }
    : mesh;
}
const writers = (pattern) => WRITERS.filter(([name]) => pattern.test(name));
const fileName = (kind, name, encoding) =>
  `${kind}-${name}-${encoding}${formatNamed(name).extensions[0]}`;

describeWith('VTK, meshio and Gmsh', works(PYTHON, '-c', FIND), 'other programs', () => {
  let folder, report;
  const theirs = (name, warnings) =>
    read(readFileSync(join(folder, 'theirs', name)), warnings, name);
  const theirFiles = (prefix) =>
    readdirSync(join(folder, 'theirs')).filter((name) => name.startsWith(prefix));

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'fieldline-peers-'));
    mkdirSync(join(folder, 'theirs'));
    for (const [name, encoding] of writers(/^(?!gid|gmv|fehm)/)) {
      writeFiles(join(folder, 'ours'), {
        [fileName('all', name, encoding)]: written(specimenFor('gmsh', name), name, encoding),
        [fileName('some', name, encoding)]: written(specimenFor('meshio', name), name, encoding),
      });
    }
    execFileSync(PYTHON, [fileURLToPath(new URL('mesh-peers.py', import.meta.url))], {
      cwd: folder,
      stdio: 'pipe',
    });
    report = JSON.parse(readText(folder, 'report.json'));
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test.each(writers(/^vt/))(
    'VTK reads %s as %s with our volumes, regions and node order',
    (name, encoding) => {
      const mesh = specimen();
      // VTK 9.1 cannot measure the last cell, a hexahedron of 27 nodes.
      const volumes = Array.from(cellMeasures(mesh).slice(0, -1), (size, cell) =>
        shapeOf(TYPES[cell]).dimension === 3 ? size : 0,
      );
      expect(report.vtk[fileName('all', name, encoding)]).toEqual({
        nodes: mesh.points.length / 3,
        volumes: volumes.map((volume) => expect.closeTo(volume, 12)),
        regions: [...mesh.cellRegion],
        ends: TYPES.map((_, cell) => Number(cell === 0 || cell === TYPES.length - 1)),
        time: 2.5,
        worstMiddle: 0,
      });
    },
  );

  test("every encoding of VTK's own writers is read", () => {
    const { holds } = formatNamed('vtu');
    expect(theirFiles('vtk')).toHaveLength(36);
    for (const name of theirFiles('vtk')) {
      const warnings = [];
      expect([name, described(theirs(name, warnings), holds)]).toEqual([
        name,
        described(specimen(), holds),
      ]);
      expect(warnings).toEqual(['the array "note" is not numeric, and is left out']);
    }
  });

  test.each(writers(/^(msh|nastran)/))(
    'Gmsh reads %s as %s with our groups and a constant Jacobian in each cell',
    (name, encoding) => {
      const mesh = specimenFor('gmsh', name);
      const regions = Object.fromEntries([...mesh.regionNames.values()].map((label) => [label, 1]));
      expect(report.gmsh[fileName('all', name, encoding)]).toEqual({
        nodes: mesh.points.length / 3,
        cells: mesh.cellRegion.length,
        volume: expect.closeTo(volumeOf(mesh), 10),
        spread: expect.closeTo(0, 10),
        groups: { msh: { ...regions, ends: 2 }, msh2: regions, nastran: {} }[name],
        views: { msh: 5, msh2: 6, nastran: 0 }[name],
      });
    },
  );

  test("Gmsh's quadratic cubes have their volume and their middle nodes in every format", () => {
    expect(theirFiles('gmsh')).toHaveLength(10);
    for (const name of theirFiles('gmsh')) {
      const mesh = theirs(name);
      const gaps = cellsOf(mesh).flatMap(({ type, nodes }) => {
        const points = nodes.map((node) => pointAt(mesh.points, node));
        return nodeSupports(type).map((corners, n) =>
          distance(points[n], mean(corners.map((corner) => points[corner]))),
        );
      });
      expect([name, countsOf(mesh), volumeOf(mesh), Math.max(...gaps)]).toEqual([
        name,
        { triangle6: 8, tetra10: 48, prism15: 16, hexahedron20: 8 },
        expect.closeTo(3, 9),
        expect.closeTo(0, 9),
      ]);
    }
  });

  test.each(['0.msh2', '1.msh2', '0.msh4', '1.msh4'])(
    "Gmsh's overlapping groups keep their sizes in %s",
    (name) => {
      const { regionNames, cellRegion, cellGroups } = theirs(`gmsh-${name}`);
      const sizes = [
        ...[...regionNames].map(([number, label]) => [
          label,
          cellRegion.filter((region) => region === number).length,
        ]),
        ...cellGroups.map((group) => [group.name, group.members.length]),
      ];
      expect(Object.fromEntries(sizes)).toEqual(report.cubes.groups);
    },
  );

  test.each(writers(/^(?!gid|gmv|fehm)/))(
    'meshio reads %s as %s, and what it writes of it is read',
    (name, encoding) => {
      const own = fileName('some', name, encoding);
      const cells = described(read(readFileSync(join(folder, 'ours', own))));
      expect(described(theirs(`meshio-${own}.vtu`))).toEqual(cells);
      expect(described(theirs(`meshio-${own}`))).toEqual(cells);
      const { sets, fields } = report.meshio[own];
      expect(fields.includes('shift')).toBe(formatNamed(name).holds.includes('nodeFields'));
      expect(sets.includes('a_tetra') && sets.includes('ends')).toBe(
        name === 'msh' || name === 'abaqus',
      );
    },
  );
});
