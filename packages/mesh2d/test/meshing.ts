import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMou, sourceOfBytes } from '@fieldline/formats';
import { readVtu } from '@fieldline/formats/vtu';
import { meshOfTriangleGrid } from '@fieldline/mesh';
// The bundle runs twice as fast as the sources do under the test runner.
import { mesh2d } from '../../../dist/lib/mesh2d.js';
import { project, readText } from '../../../test/support/index.ts';

export const ENGINES = ['Structured', 'Triangles', 'Quads'];

/** Each axis is its zone lines, such as '0 1 0.1', or a list of them. */
export function planeScript([x, y = x], sections, settings = '') {
  const block = (axis, zones) => `${axis}Mesh\n${[zones].flat().join('\n')}\nEnd\n`;
  return `Global\n${block('X', x)}${block('Y', y)}${settings}\nEnd\n${sections.join('')}EndFile\n`;
}

export const section = (opening, ...lines) => `${opening}\n${lines.flat().join('\n')}\nEnd\n`;
export const fill = (name, ...lines) => section(`Region Fill ${name}`, ...lines);
export const open = (name, ...lines) => section(`Region ${name}`, ...lines);

/** Meshes a script, with any other files beside it, and reads the mesh back. */
export async function meshOf(
  script,
  files = {},
  folder = project({ 'case.min': script, ...files }),
) {
  const summary = await mesh2d(join(folder, 'case.min'));
  const [name] = summary.writes;
  const file = sourceOfBytes(name, readFileSync(join(folder, name)));
  const grid = name.endsWith('.mou') ? readMou(file) : undefined;
  const mesh = grid ? meshOfTriangleGrid(grid) : readVtu(file, () => {});
  return { ...summary, grid, mesh, folder, listing: readText(folder, 'case.mls') };
}

export const pointOf = ({ points }, node) => [points[3 * node], points[3 * node + 1]];

export function nodesOf(mesh, region) {
  return [...mesh.nodeRegion.keys()]
    .filter((node) => mesh.nodeRegion[node] === region)
    .map((node) => pointOf(mesh, node));
}

/** The elements, each with its region, nodes, corners, area, centre and angles in degrees. */
export function elementsOf(mesh) {
  const [{ type, nodes }] = mesh.blocks;
  const width = type === 'quad' ? 4 : 3;
  return Array.from({ length: nodes.length / width }, (_, cell) => {
    const own = [...nodes.subarray(width * cell, width * (cell + 1))];
    const corners = own.map((node) => pointOf(mesh, node));
    let area = 0;
    const angles = corners.map(([x, y], at) => {
      const [[ax, ay], [bx, by]] = [corners[(at + 1) % width], corners.at(at - 1)].map(([u, v]) => [
        u - x,
        v - y,
      ]);
      area += (ax * by - ay * bx) / (width === 3 ? 6 : 4);
      return (Math.atan2(ax * by - ay * bx, ax * bx + ay * by) * 180) / Math.PI;
    });
    const centre = [0, 1].map(
      (axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / width,
    );
    return { region: mesh.cellRegion[cell], nodes: own, corners, area, centre, angles };
  });
}
