import {
  addScaled,
  blend,
  cross,
  dot,
  incidenceOf,
  norm,
  pointAt,
  subtract,
  twinSides,
  unit,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import { simplicesOf } from './cells.ts';

const CYCLES = 30;

/**
 * Moves nodes of a mesh of triangles, in place, towards the weighted mean of their neighbours. Those
 * on a boundary, an interface or a bend stay. Each goes `share` of the way in all.
 */
export function smoothTriangles(
  mesh: Mesh,
  chosen: Int32Array,
  share: number,
  weightOf: (from: Vector3, to: Vector3) => number,
): void {
  const { points } = mesh;
  const { nodes, regions } = simplicesOf(mesh, 2);
  const incidence = incidenceOf(points.length / 3, nodes);
  const twins = twinSides(nodes, 3, incidence);
  const after = (place: number, steps: number): Vector3 =>
    pointAt(points, nodes[place - (place % 3) + ((place + steps) % 3)]);
  const normalAt = (place: number, from: Vector3): Vector3 =>
    cross(subtract(after(place, 1), from), subtract(after(place, 2), from));
  const movers = [...chosen].flatMap((node) => {
    const fan = [...incidence.places.subarray(incidence.starts[node], incidence.starts[node + 1])];
    const start = pointAt(points, node);
    const normals = fan.map((place) => unit(normalAt(place, start)));
    const isInner = (place: number, at: number): boolean =>
      twins[place] >= 0 &&
      regions[Math.floor(place / 3)] === regions[Math.floor(fan[0] / 3)] &&
      norm(subtract(normals[at], normals[0])) < 1e-6;
    return fan.length > 0 && fan.every(isInner) ? [{ node, fan, start, normal: normals[0] }] : [];
  });
  const move = ({ node, fan, normal }: (typeof movers)[0], to: Vector3): void => {
    const least = (at: Vector3): number =>
      Math.min(...fan.map((place) => dot(normalAt(place, at), normal)));
    if (least(to) > 0.3 * least(pointAt(points, node))) points.set(to, 3 * node);
  };
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    for (const mover of movers) {
      const here = pointAt(points, mover.node);
      let [sum, total]: [Vector3, number] = [[0, 0, 0], 0];
      for (const other of mover.fan.map((place) => after(place, 1))) {
        const weight = weightOf(here, other);
        [sum, total] = [addScaled(sum, weight, subtract(other, here)), total + weight];
      }
      move(mover, addScaled(here, 1 / total, sum));
    }
  }
  const aims = movers.map(({ node, start }) => blend(start, pointAt(points, node), share));
  for (let left = share < 1 ? CYCLES : 0; left > 0; left--)
    movers.forEach((mover, at) =>
      move(mover, blend(pointAt(points, mover.node), aims[at], 1 / left)),
    );
}
