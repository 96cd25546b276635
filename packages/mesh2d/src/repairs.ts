import { gap2, indicesWhere, type Point2 } from '@fieldline/mesh';
import { briefPoint, InputError } from '@fieldline/script';
import type { Labels } from './labels.ts';
import type { Box, Repair } from './model.ts';
import {
  cellCentre,
  cellCountOf,
  cellQuality,
  placeAfter,
  sideBetween,
  type PlaneMesh,
} from './plane-mesh.ts';
import { meanOffset } from './smoothing.ts';

export function applyRepair(repair: Repair, mesh: PlaneMesh, labels: Labels): void {
  const { x, y, starts } = mesh;
  const inBox = ({ min, max }: Box, [u, v]: Point2): boolean =>
    u >= min[0] && u <= max[0] && v >= min[1] && v <= max[1];
  const require = (found: Int32Array, what: string, where: Box | Point2): Int32Array => {
    if (found.length > 0) return found;
    throw new InputError(
      `there is no ${what} ${'min' in where ? 'in this box' : `at ${briefPoint(where)}`}`,
      repair.place,
    );
  };
  const nodesAt = (where: Box | Point2): Int32Array => {
    const used = indicesWhere(x.length, (node) => starts[node + 1] > starts[node]);
    if ('min' in where)
      return require(used.filter((node) => inBox(where, [x[node], y[node]])), 'node', where);
    return Int32Array.of(
      used.reduce((a, b) => (gap2([x[b], y[b]], where) < gap2([x[a], y[a]], where) ? b : a)),
    );
  };
  if (repair.kind === 'relaxBad') {
    const bad = indicesWhere(
      cellCountOf(mesh),
      (cell) => labels.cellRegion[cell] > 0 && cellQuality(mesh, cell) <= 0,
    );
    relax(
      mesh,
      new Set(
        [...bad].flatMap((cell) => [
          ...mesh.cells.subarray(mesh.width * cell, mesh.width * (cell + 1)),
        ]),
      ),
    );
  } else if (repair.kind === 'relaxBox') relax(mesh, nodesAt(repair.box));
  else if (repair.kind === 'move') {
    const [node] = nodesAt(repair.from);
    [x[node], y[node]] = repair.to;
  } else {
    const { region, where, place } = repair;
    if (region > 0) labels.addRegion({ name: '', number: region, place });
    if (repair.kind === 'nodeRegion')
      for (const node of nodesAt(where)) labels.nodeRegion[node] = region;
    else {
      const found = indicesWhere(cellCountOf(mesh), (cell) =>
        'min' in where ? inBox(where, cellCentre(mesh, cell)) : holds(mesh, cell, where),
      );
      for (const cell of require('min' in where ? found : found.slice(0, 1), 'element', where))
        labels.cellRegion[cell] = region;
    }
  }
}

/** A node on the rim of the mesh stays, as the mean of its neighbours is inside. */
function relax(mesh: PlaneMesh, nodes: Iterable<number>): void {
  const { starts, places, cells, width } = mesh;
  for (const node of nodes) {
    const around = places.subarray(starts[node], starts[node + 1]);
    if (around.some((place) => sideBetween(mesh, cells[placeAfter(place, width)], node) < 0))
      continue;
    const [dx, dy] = meanOffset(mesh, node);
    mesh.x[node] += dx;
    mesh.y[node] += dy;
  }
}

function holds({ x, y, cells, width }: PlaneMesh, cell: number, [u, v]: Point2): boolean {
  return cells.subarray(width * cell, width * (cell + 1)).every((a, corner, own) => {
    const b = own[(corner + 1) % width];
    return (x[b] - x[a]) * (v - y[a]) >= (y[b] - y[a]) * (u - x[a]);
  });
}
