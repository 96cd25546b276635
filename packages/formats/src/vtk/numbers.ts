import type { Field } from '@fieldline/mesh';

type Numbers = Field['values'];

const ARRAYS = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: BigInt64Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
} as const;

export type NumberType = keyof typeof ARRAYS;

export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(ARRAYS, name);
}

export function bytesPer(type: NumberType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

/** Whole numbers become 32-bit integers if they all fit. */
export function narrowed(values: Float64Array, type: NumberType): Numbers {
  if (type.startsWith('Float')) return values;
  const integers = new Int32Array(values);
  return values.every((value, at) => value === integers[at]) ? integers : values;
}

/** `bytes` holds a whole number of values. */
export function decodeNumbers(bytes: Uint8Array, type: NumberType, isBigEndian: boolean): Numbers {
  const { buffer } = new Uint8Array(bytes);
  const size = bytesPer(type);
  if (isBigEndian && size > 1)
    Buffer.from(buffer)[size === 2 ? 'swap16' : size === 4 ? 'swap32' : 'swap64']();
  const stored = new ARRAYS[type](buffer);
  if (stored instanceof Float64Array || stored instanceof Int32Array) return stored;
  const values = new Float64Array(stored.length);
  for (let at = 0; at < values.length; at++) values[at] = Number(stored[at]);
  return narrowed(values, type);
}

export function bytesOfNumbers(values: Numbers | Uint8Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

/** The values that are not finite, as C prints them. */
export function specialNumber(word: string): number | undefined {
  if (/^[+-]?nan$/i.test(word)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}
