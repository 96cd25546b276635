import { counted, InputError, sourceFromBytes, type Source } from '@fieldline/script';

/** A file to read from. Large files are read in pieces and never held whole. */
export interface ByteSource {
  /** The name to show in messages. */
  readonly name: string;
  readonly size: number;
  /** Fills `target` with the bytes from `position` on, which must exist. */
  read(position: number, target: Uint8Array): void;
}

/** A file to write, piece by piece. A piece is valid only until the next is asked for. */
export type Chunks = Iterable<Uint8Array | string>;

/** The longest text that the JavaScript engine can hold, rounded down. */
const MAX_TEXT_BYTES = 500_000_000;
const RECORDS_PER_BLOCK = 4096;

export function sourceOfBytes(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    read: (position, target) => target.set(bytes.subarray(position, position + target.length)),
  };
}

/** `length` bytes from `position`, which hold `what`. */
export function readBytes(
  file: ByteSource,
  position: number,
  length: number,
  what: string,
): Buffer {
  requireSize(file, position + length, what);
  const bytes = Buffer.alloc(length);
  file.read(position, bytes);
  return bytes;
}

export function requireSize(file: ByteSource, needed: number, what: string): void {
  if (file.size >= needed) return;
  throw new InputError(
    `the file is cut short: it ends at byte ${file.size}, and ${what} would end at byte ${needed}`,
    { file: file.name },
    'Write it again with the tool that made it, or copy it again.',
  );
}

export function readText(file: ByteSource, limit = MAX_TEXT_BYTES): Source {
  if (file.size > limit) {
    const reason = `the file has ${counted(file.size, 'byte')}; the limit for such text is ${counted(limit, 'byte')}`;
    throw new InputError(reason, { file: file.name });
  }
  return sourceFromBytes(file.name, readBytes(file, 0, file.size, 'its text'));
}

/** Some fixed-length little-endian records, seen both as reals and as integers. */
export interface RecordBlock {
  /** The number of the first record, and how many there are. */
  readonly first: number;
  readonly count: number;
  readonly bytes: Uint8Array;
  readonly reals: Float64Array;
  readonly integers: Int32Array;
}

/** Steps through `total` records of `size` bytes (a multiple of 8), reusing one buffer. */
export function* recordBlocks(total: number, size: number): Generator<RecordBlock> {
  const buffer = new ArrayBuffer(RECORDS_PER_BLOCK * size);
  const reals = new Float64Array(buffer);
  const integers = new Int32Array(buffer);
  for (let first = 0; first < total; first += RECORDS_PER_BLOCK) {
    const count = Math.min(RECORDS_PER_BLOCK, total - first);
    yield { first, count, bytes: new Uint8Array(buffer, 0, count * size), reals, integers };
  }
}

export function int32s(...values: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(values).buffer);
}

export function float64s(...values: number[]): Uint8Array {
  return new Uint8Array(Float64Array.from(values).buffer);
}
