// What the built command finds in a mesh or a result, in a few numbers.
import { join } from 'node:path';
import { readVtu } from '../../packages/formats/src/vtk/vtu.ts';
import { withFile } from '../../packages/toolkit/src/index.ts';
import { printedBy } from './command.ts';

export type Contents = Record<string, number>;

/** A sum that changes if a value is lost, altered or moved. */
function checksum(values: Float64Array | Int32Array): number {
  let sum = 0;
  values.forEach(
    (value, at) => (sum += Number.isNaN(value) ? 0 : Math.abs(value) * Math.sqrt(at + 1)),
  );
  return sum;
}

/** Rejects if the file is neither. `scratch` is a folder to convert it into. */
export async function contentsOf(file: string, scratch: string): Promise<Contents> {
  await printedBy('convert', file, 'whole.vtu', '--out-dir', scratch);
  const mesh = withFile(join(scratch, 'whole.vtu'), (bytes) => readVtu(bytes, () => {}));
  const contents: Contents = {
    points: checksum(mesh.points),
    regions: checksum(mesh.cellRegion),
    time: mesh.time ?? 0,
  };
  for (const { type, nodes } of mesh.blocks) contents[type] = checksum(nodes);
  for (const [number, name] of mesh.regionNames) contents[`region ${name}`] = number;
  for (const { name, members } of mesh.nodeGroups) contents[`nodes of ${name}`] = checksum(members);
  for (const { name, members } of mesh.cellGroups) contents[`cells of ${name}`] = checksum(members);
  for (const { name, values } of mesh.nodeFields) contents[`${name} at nodes`] = checksum(values);
  for (const { name, values } of mesh.cellFields) contents[`${name} in cells`] = checksum(values);
  return contents;
}
