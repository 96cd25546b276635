import { isUtf8 } from 'node:buffer';
import { getHeapStatistics } from 'node:v8';
import { counted, decodeText, InputError, sourceFromBytes, type Source } from '@fieldline/script';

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
const MAX_TEXT_LINES = 110_000_000;
const FEW_LINES = 1_000_000;
const BYTES_PER_LINE = 40;
const MAX_WHOLE_BYTES = 2e9;
/** Deflate cannot shrink data by more than about this factor. */
export const BEST_COMPRESSION = 1040;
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

export function readText(file: ByteSource, most = MAX_TEXT_BYTES): Source {
  const limit = Math.min(most, MAX_TEXT_BYTES);
  if (file.size > limit) {
    const reason = `the file has ${counted(file.size, 'byte')}; the limit for such text is ${counted(limit, 'byte')}`;
    throw new InputError(reason, { file: file.name });
  }
  const bytes = readBytes(file, 0, file.size, 'its text');
  if (bytes.length > FEW_LINES) requireRoomForLines(file, bytes);
  return sourceFromBytes(file.name, bytes);
}

/** The engine ends the process, with no way to catch it, when an array or its heap grows too large. */
function requireRoomForLines({ name }: ByteSource, bytes: Buffer): void {
  let [feeds, returns] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === 10) feeds++;
    else if (bytes[at] === 13) returns++;
  }
  const lines = Math.max(feeds, returns);
  if (lines > MAX_TEXT_LINES)
    throw new InputError(`a text file has at most ${counted(MAX_TEXT_LINES, 'line')}`, {
      file: name,
    });
  const [needed, limit] = [
    bytes.length + BYTES_PER_LINE * lines,
    getHeapStatistics().heap_size_limit,
  ];
  if (needed <= limit) return;
  throw new InputError(
    `its ${counted(lines, 'line')} need about ${Math.round(needed / 1e6)} MB, and the limit of Node's heap is ${Math.round(limit / 1e6)} MB`,
    { file: name },
    'Raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
  );
}

export function allBytes(file: ByteSource): Buffer {
  if (file.size <= MAX_WHOLE_BYTES) return readBytes(file, 0, file.size, 'its data');
  throw new InputError('the limit for such a file is 2 GB', { file: file.name });
}

/** Text in any encoding as UTF-8, with no byte-order mark and no closing Ctrl-Z. */
export function asUtf8(text: Buffer): Buffer {
  const isPlain = isUtf8(text) && !text.subarray(0, 64).includes(0);
  let bytes = isPlain || text.length > MAX_TEXT_BYTES ? text : Buffer.from(decodeText(text));
  while (bytes.toString('utf8', 0, 3) === '\ufeff') bytes = bytes.subarray(3);
  return bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes;
}

/** The start of a file as text, to tell its format by. */
export function headOf(file: ByteSource): string {
  const bytes = readBytes(file, 0, Math.min(file.size, 1 << 18), 'its start');
  return decodeText(bytes)
    .replace(/^\ufeff+/, '')
    .replaceAll('\u00a0', ' ');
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
