import { nextEdge, triangleOf } from '@fieldline/mesh';
import { FREE } from '../plane-mesh.ts';
import { previousEdge, type Triangulation } from './triangulation.ts';

/** Flips edges between free nodes wherever that brings their numbers of neighbours nearer to six. */
export function relaxDegrees(mesh: Triangulation): void {
  const { corner, twin, anchor, zone } = mesh;
  const degrees = new Int32Array(mesh.nodeCount);
  for (let edge = 0; edge < 3 * mesh.triangleCount; edge++) degrees[corner[edge]]++;
  for (let edge = 0; edge < 3 * mesh.triangleCount; edge++) {
    if (edge > twin[edge] || zone[triangleOf(edge)] < 0) continue;
    const a = corner[edge];
    const b = corner[nextEdge(edge)];
    const c = corner[previousEdge(edge)];
    const d = corner[previousEdge(twin[edge])];
    if (degrees[a] + degrees[b] - degrees[c] - degrees[d] <= 2) continue;
    if ([a, b, c, d].some((node) => anchor[node] !== FREE) || !mesh.canFlip(edge)) continue;
    mesh.flip(edge);
    degrees[a]--;
    degrees[b]--;
    degrees[c]++;
    degrees[d]++;
  }
}
