// The Analyze 7.5 volume, a .HDR and .IMG pair, and its successor NIfTI-1: docs/formats/samples.md.
import { counted, InputError } from '@fieldline/script';
import { readBytes, type ByteSource } from '../bytes.ts';
import type { Samples } from './samples.ts';

const HEADER_BYTES = 348;
const MAX_VOXELS = 100_000_000;

type Getter =
  | 'getUint8'
  | 'getInt8'
  | 'getInt16'
  | 'getUint16'
  | 'getInt32'
  | 'getUint32'
  | 'getFloat32'
  | 'getFloat64';

/** By the header's datatype code: the bytes in a voxel, and how to read it. */
const VOXEL_TYPES: Readonly<Record<number, readonly [number, Getter]>> = {
  2: [1, 'getUint8'],
  4: [2, 'getInt16'],
  8: [4, 'getInt32'],
  16: [4, 'getFloat32'],
  64: [8, 'getFloat64'],
  256: [1, 'getInt8'],
  512: [2, 'getUint16'],
  768: [4, 'getUint32'],
};
const NIFTI_UNITS = ['', 'm', 'mm', 'um'];

export interface VolumeHeader {
  readonly counts: readonly number[];
  readonly spacing: readonly number[];
  /** Of the spacing; empty if the header does not say. */
  readonly unit: string;
  /** Whether the voxels follow the header in the same file. */
  readonly isWhole: boolean;
  readonly offset: number;
  readonly type: readonly [number, Getter];
  readonly isLittleEndian: boolean;
  /** A value is slope × stored + intercept. */
  readonly slope: number;
  readonly intercept: number;
}

export function readVolumeHeader(file: ByteSource): VolumeHeader {
  const refuse = (reason: string, hint?: string): never => {
    throw new InputError(reason, { file: file.name }, hint);
  };
  const bytes = readBytes(file, 0, HEADER_BYTES, 'an Analyze header');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const isLittleEndian = view.getInt32(0, true) === HEADER_BYTES;
  if (view.getInt32(0, isLittleEndian) !== HEADER_BYTES) {
    refuse(
      'this is not an Analyze or NIfTI-1 header',
      bytes[0] === 0x1f ? 'Unpack it first.' : undefined,
    );
  }
  const short = (at: number): number => view.getInt16(at, isLittleEndian);
  const float = (at: number): number => view.getFloat32(at, isLittleEndian);
  const counts = [42, 44, 46].map(short);
  const spacing = [80, 84, 88].map((at) => Math.abs(Number(float(at).toPrecision(7))));
  const voxels = counts[0] * counts[1] * counts[2];
  if (short(40) < 3 || counts.some((count) => count < 2)) {
    refuse(`a volume needs two or more voxels each way, and this has ${counts.join(' × ')}`);
  }
  if ([4, 5, 6, 7].some((n) => n <= short(40) && short(40 + 2 * n) > 1)) {
    refuse('the file holds a series of volumes', 'Export the one that you need.');
  }
  if (voxels > MAX_VOXELS)
    refuse(
      `the limit is ${counted(MAX_VOXELS, 'voxel')}, and this has ${counted(voxels, 'voxel')}`,
    );
  if (!spacing.every((size) => size > 0 && size < Infinity))
    refuse('the header gives no voxel size');
  const magic = bytes.toString('latin1', 344, 348);
  const isNifti = magic === 'n+1\0' || magic === 'ni1\0';
  const offset = float(108);
  if (!Number.isInteger(offset) || offset < 0) refuse(`the voxels cannot start at byte ${offset}`);
  const slope = Number.isFinite(float(112)) ? float(112) : 0;
  return {
    counts,
    spacing,
    unit: isNifti
      ? (NIFTI_UNITS[bytes[123] & 7] ?? '')
      : bytes.toString('latin1', 56, 60).replace(/[^a-z].*/is, ''),
    isWhole: magic === 'n+1\0',
    offset: magic === 'n+1\0' ? Math.max(offset, HEADER_BYTES + 4) : offset,
    type:
      VOXEL_TYPES[short(70)] ??
      refuse(`voxels of type ${short(70)} are not single numbers that can be read`),
    isLittleEndian,
    slope: slope || 1,
    intercept: isNifti && slope !== 0 ? float(116) || 0 : 0,
  };
}

/** The voxels, with the middle of the volume at the origin and each value at its voxel's centre. */
export function readVoxels(file: ByteSource, header: VolumeHeader): Samples {
  const {
    counts,
    spacing,
    offset,
    type: [size, getter],
    isLittleEndian,
    slope,
    intercept,
  } = header;
  const count = counts[0] * counts[1] * counts[2];
  const bytes = readBytes(file, offset, size * count, `its ${counted(count, 'voxel')}`);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const values = new Float64Array(count).map(
    (_, at) => slope * view[getter](size * at, isLittleEndian) + intercept,
  );
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw new InputError(`voxel ${bad} has the value ${values[bad]}`, { file: file.name });
  const max = counts.map((n, axis) => Number((((n - 1) * spacing[axis]) / 2).toPrecision(12)));
  return { counts, min: max.map((half) => -half), max, values };
}
