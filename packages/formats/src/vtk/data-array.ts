// The values of a DataArray element, in any of its encodings.
import { inflateSync } from 'node:zlib';
import type { Field } from '@fieldline/mesh';
import { InputError, parseNumber, quote } from '@fieldline/script';
import { BEST_COMPRESSION } from '../bytes.ts';
import {
  bytesPer,
  decodeNumbers,
  isNumberType,
  narrowed,
  specialNumber,
  type NumberType,
} from './numbers.ts';
import type { XmlElement } from './xml.ts';

/** Of all the compressed arrays of a file. */
const MAX_UNPACKED_BYTES = 2e9;

/** What the root element and the appended section say about all arrays. */
export interface Storage {
  readonly isBigEndian: boolean;
  readonly isCompressed: boolean;
  readonly headerType: NumberType;
  /** How many bytes the arrays read so far have unpacked to. */
  unpacked: number;
  readonly appended?: { readonly bytes: Buffer; readonly isRaw: boolean };
}

/** Gives the next so many bytes of an array's block. */
type Take = (count: number) => Buffer;

export function readDataArray(element: XmlElement, storage: Storage): Field['values'] {
  const { type = '', format, Name = 'Points', offset } = element.attributes;
  const refuse = (reason: string): never => {
    throw new InputError(`the array ${quote(Name)} ${reason}`, element.place);
  };
  if (!isNumberType(type)) return refuse(`has the type ${quote(type)}, which is not a number`);
  if (format === 'ascii') {
    const words = element.text.split(/\s+/).filter(Boolean);
    return narrowed(
      Float64Array.from(
        words,
        (word) => parseNumber(word) ?? specialNumber(word) ?? refuse(`holds ${quote(word)}`),
      ),
      type,
    );
  }
  const { appended } = storage;
  let take: Take;
  if (format === 'binary')
    take = fromBase64(Buffer.from(element.text.replace(/\s+/g, ''), 'latin1'), 0, refuse);
  else if (format !== 'appended' || !appended || !/^\s*\d+\s*$/.test(offset ?? ''))
    return refuse('has no data');
  else take = (appended.isRaw ? fromBytes : fromBase64)(appended.bytes, Number(offset), refuse);
  const bytes = readBlock(take, storage, refuse);
  if (bytes.length % bytesPer(type) !== 0)
    refuse(`has ${bytes.length} bytes, which is no number of ${type} values`);
  return decodeNumbers(bytes, type, storage.isBigEndian);
}

function readBlock(take: Take, storage: Storage, refuse: (reason: string) => never): Buffer {
  const { headerType, isBigEndian, isCompressed } = storage;
  const counts = (count: number): number[] => [
    ...decodeNumbers(take(count * bytesPer(headerType)), headerType, isBigEndian),
  ];
  if (!isCompressed) return take(counts(1)[0]);
  const [blocks, usual, last] = counts(3);
  storage.unpacked += blocks > 0 ? (blocks - 1) * usual + (last || usual) : 0;
  if (storage.unpacked > MAX_UNPACKED_BYTES)
    refuse(`would unpack to more than the limit of ${MAX_UNPACKED_BYTES / 1e9} GB for a file`);
  const pieces = counts(blocks).map((packed, block) => {
    const size = block === blocks - 1 && last > 0 ? last : usual;
    const bytes = take(packed);
    try {
      const piece = inflateSync(bytes, {
        maxOutputLength: Math.max(1, Math.min(size, BEST_COMPRESSION * packed)),
      });
      if (piece.length === size) return piece;
    } catch {
      // The message below serves for this too.
    }
    return refuse('cannot be unpacked: its data are damaged');
  });
  return Buffer.concat(pieces);
}

function fromBytes(bytes: Buffer, start: number, refuse: (reason: string) => never): Take {
  return (count) =>
    start + count <= bytes.length
      ? bytes.subarray(start, (start += count))
      : refuse('is cut short');
}

/** A header may be encoded by itself, with its own padding, or in one run with its data. */
function fromBase64(text: Buffer, start: number, refuse: (reason: string) => never): Take {
  let spare = Buffer.alloc(0);
  return (count) => {
    while (spare.length < count) {
      let end = start + 4 * Math.ceil((count - spare.length) / 3);
      if (end > text.length) refuse('is cut short');
      const padding = text.subarray(start, end).indexOf('=');
      if (padding >= 0) end = start + 4 * (Math.floor(padding / 4) + 1);
      spare = Buffer.concat([spare, Buffer.from(text.toString('latin1', start, end), 'base64')]);
      start = end;
    }
    const taken = spare.subarray(0, count);
    spare = spare.subarray(count);
    return taken;
  };
}
