import { blockRanges, type Mesh } from '@fieldline/mesh';
import { counted, InputError, quote } from '@fieldline/script';

/** What every reader of an unstructured mesh requires of it. Nodes and cells are counted from 0. */
export function checkedMesh(mesh: Mesh, file: string): Mesh {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  const count = mesh.points.length / 3;
  if (count === 0) refuse('the file has no nodes');
  const { points } = mesh;
  for (let at = 0; at < points.length; at++) {
    if (!Number.isFinite(points[at]))
      refuse(`node ${Math.floor(at / 3)} has a coordinate that is ${points[at]}`);
  }
  for (const { nodes, first, width } of blockRanges(mesh.blocks)) {
    for (let at = 0; at < nodes.length; at++) {
      if (nodes[at] >= 0 && nodes[at] < count) continue;
      refuse(
        `cell ${first + Math.floor(at / width)} has node ${nodes[at]}, but there are ${counted(count, 'node')}`,
      );
    }
  }
  for (const [fields, rows] of [
    [mesh.nodeFields, count],
    [mesh.cellFields, mesh.cellRegion.length],
  ] as const) {
    for (const { name, components, values } of fields) {
      if (values.length !== components * rows)
        refuse(`${quote(name)} has ${values.length} values, and needs ${components * rows}`);
    }
  }
  return mesh;
}
