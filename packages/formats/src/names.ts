import { decodeText } from '@fieldline/script';

/** The width of a region's name in the binary formats. */
export const NAME_BYTES = 20;

/** A name in UTF-8, padded with spaces or cut between two characters to fit. */
export function encodeName(name: string): Uint8Array {
  const field = new Uint8Array(NAME_BYTES).fill(32);
  new TextEncoder().encodeInto(name, field);
  return field;
}

export function decodeNames(bytes: Uint8Array): string[] {
  return Array.from({ length: bytes.length / NAME_BYTES }, (_, index) => {
    const field = bytes.subarray(index * NAME_BYTES, (index + 1) * NAME_BYTES);
    return decodeText(field.map((byte) => byte || 32)).trim();
  });
}
