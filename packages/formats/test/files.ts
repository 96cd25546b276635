import { sourceOfBytes } from '../src/index.ts';

export function bytesOf(chunks) {
  return Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
}

export function fileOf(chunks) {
  return sourceOfBytes('file', bytesOf(chunks));
}

/** An Analyze 7.5 header, and voxels of 16 bits. */
export function volumeFile(counts, spacing, valueAt, isLittleEndian = true) {
  const header = Buffer.alloc(348);
  const view = new DataView(header.buffer, header.byteOffset);
  view.setInt32(0, 348, isLittleEndian);
  [4, ...counts, 1].forEach((count, at) => view.setInt16(40 + 2 * at, count, isLittleEndian));
  spacing.forEach((size, at) => view.setFloat32(80 + 4 * at, size, isLittleEndian));
  view.setInt16(70, 4, isLittleEndian);
  header.write('mm', 56);
  const values = Int16Array.from({ length: counts[0] * counts[1] * counts[2] }, (_, at) =>
    valueAt(at),
  );
  const voxels = Buffer.from(values.buffer);
  return { header, voxels: isLittleEndian ? voxels : voxels.swap16() };
}
