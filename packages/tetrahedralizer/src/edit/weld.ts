import { firstCoincident, type Mesh } from '@fieldline/mesh';
import { keepNodes, mapGroups, nodeCountOf, redirected } from './nodes.ts';

/** Makes one node of those that coincide. It keeps the values of the first, and the groups of all. */
export function weld(mesh: Mesh, tolerance: number): Mesh {
  const firsts = firstCoincident(mesh.points, tolerance);
  if (firsts.every((first, node) => first === node)) return mesh;
  const nodeGroups = mapGroups(mesh.nodeGroups, nodeCountOf(mesh), (mask) => {
    firsts.forEach((first, node) => (mask[first] |= mask[node]));
    return mask;
  });
  return keepNodes({ ...redirected(mesh, firsts), nodeGroups }, (node) => firsts[node] === node);
}
