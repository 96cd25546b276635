import type { Mesh } from '@fieldline/mesh';
import { keepNodes, withoutUnusedNodes } from '../edit/nodes.ts';
import { hasVoronoi } from '../output.ts';
import { markTypes } from './node-types.ts';
import type { Deck, MeshObject } from './state.ts';

/** An object as it is written: without its removed points, and without loose ones if it has cells. */
export function finishedMesh(deck: Deck, object: MeshObject): Mesh {
  if (hasVoronoi(object.mesh)) markTypes(deck, object);
  const { mesh } = object;
  const live =
    mesh.cellRegion.length > 0
      ? withoutUnusedNodes(mesh)
      : keepNodes(mesh, (node) => object.isLive(node));
  return { ...live, nodeGroups: live.nodeGroups.filter(({ members }) => members.length > 0) };
}
