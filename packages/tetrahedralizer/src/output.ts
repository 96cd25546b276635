// The files that go with a mesh for FEHM.
import {
  writeConnections,
  writeStor,
  writeZoneAreas,
  writeZones,
  type Chunks,
  type NodeZone,
} from '@fieldline/formats';
import { indicesWhere, meshDimension, type Mesh } from '@fieldline/mesh';
import { isSimplicial } from './edit/cells.ts';
import { nodeCountOf } from './edit/nodes.ts';
import { outerSides, regionsAtNodes } from './node-kinds.ts';
import { outerAreas } from './outer-areas.ts';
import type { Voronoi } from './voronoi.ts';

/** In the order of their numbers: the axis that each side faces along, and which way. */
const SIDES = [
  ['top', 2, 1],
  ['bottom', 2, -1],
  ['left_w', 0, -1],
  ['front_s', 1, -1],
  ['right_e', 0, 1],
  ['back_n', 1, 1],
] as const;

export function hasVoronoi(mesh: Mesh): boolean {
  return isSimplicial(mesh) && meshDimension(mesh) >= 2;
}

/** By the end of its name. */
export function storFile(voronoi: Voronoi): Record<string, Chunks> {
  return { '.stor': writeStor(voronoi) };
}

export function zoneFiles(mesh: Mesh, { ends }: Voronoi): Record<string, Chunks> {
  const count = nodeCountOf(mesh);
  const regions = regionsAtNodes(mesh).lowest.map(
    (own, node) => mesh.nodeRegion?.[node] || own || 1,
  );
  const isAtInterface = new Uint8Array(count);
  const connections = new Map<number, [number, number][]>();
  ends.forEach((node, at) => {
    const other = ends[at ^ 1];
    if (regions[node] === regions[other]) return;
    isAtInterface[node] = 1;
    if (!connections.has(regions[node])) connections.set(regions[node], []);
    connections.get(regions[node])?.push([node, other]);
  });
  const byRegion = (accepts: (node: number) => boolean): NodeZone[] =>
    [...new Set(regions)]
      .sort((a, b) => a - b)
      .map((number) => ({
        number,
        name: mesh.regionNames.get(number) ?? '',
        nodes: indicesWhere(count, (node) => regions[node] === number && accepts(node)),
      }));
  const sides = outerSides(mesh);
  const outside = SIDES.map(([name, axis, way], at): NodeZone => {
    const facing = sides.filter(
      ({ normal }) => way * normal[axis] >= (1 - 1e-9) * Math.max(...normal.map(Math.abs)),
    );
    const members = new Set(facing.flatMap(({ nodes }) => [...nodes]));
    return { number: at + 1, name, nodes: Int32Array.from(members).sort() };
  });
  return {
    '_material.zone': writeZones(byRegion(() => true)),
    '_interface.zone': writeZones(byRegion((node) => isAtInterface[node] === 1)),
    '_multi_mat.zone': writeConnections(connections),
    '_outside.zone': writeZones(outside),
    '_outside_vor.area': writeZoneAreas(outside, outerAreas(mesh, sides)),
  };
}
