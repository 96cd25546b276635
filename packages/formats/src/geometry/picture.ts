import { inflateSync } from 'node:zlib';
import { InputError } from '@fieldline/script';
import { PNG } from 'pngjs';
import { BEST_COMPRESSION, readBytes, type ByteSource } from '../bytes.ts';
import { decodeBmp } from './bmp.ts';
import { decodePcx } from './pcx.ts';
import { checkSize, type Raster } from './raster.ts';

const MAX_BYTES = 500_000_000;

/** By colour type. */
const PNG_CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

const FORMATS = [
  { name: 'PNG', opening: [0x89, 0x50, 0x4e, 0x47], decode: decodePng },
  { name: 'BMP', opening: [0x42, 0x4d], decode: decodeBmp },
  { name: 'PCX', opening: [0x0a], decode: decodePcx },
];

/** Reads a BMP, PNG or PCX picture, whatever its extension says. */
export function readPicture(file: ByteSource): Raster {
  const place = { file: file.name };
  if (file.size > MAX_BYTES) throw new InputError('the limit for a picture is 500 MB', place);
  const bytes = readBytes(file, 0, file.size, 'its pixels');
  const format = FORMATS.find(({ opening }) => opening.every((byte, at) => bytes[at] === byte));
  if (!format)
    throw new InputError('this is not a BMP, PNG or PCX picture', place, 'Save it as PNG.');
  try {
    return format.decode(bytes);
  } catch (error) {
    const cause = error instanceof RangeError ? 'the file is cut short' : (error as Error).message;
    throw new InputError(
      `cannot read this ${format.name} picture: ${cause}`,
      place,
      'Save it again.',
    );
  }
}

function decodePng(bytes: Buffer): Raster {
  checkSize(bytes.readUInt32BE(16), bytes.readUInt32BE(20));
  const end = bytes.lastIndexOf('IEND');
  if (end < 0) throw new RangeError('no end');
  checkPacking(bytes);
  const { width, height, data } = PNG.sync.read(bytes.subarray(0, end + 8));
  return { width, height, pixels: data };
}

/** The library takes the header's word for the size, and unpacks an interlaced picture without bound. */
function checkPacking(bytes: Buffer): void {
  const pieces: Buffer[] = [];
  for (let at = 8, kind = ''; kind !== 'IEND'; at += 12 + bytes.readUInt32BE(at)) {
    kind = bytes.toString('latin1', at + 4, at + 8);
    if ((kind === 'IHDR') !== (at === 8)) throw new Error('its header is out of place');
    if (kind === 'IDAT') pieces.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  const size = (width * height * bytes[24] * (PNG_CHANNELS[bytes[25]] ?? 1)) / 8;
  const packed = Buffer.concat(pieces);
  if (size > BEST_COMPRESSION * packed.length) throw new RangeError('too few data');
  if (bytes[28] === 0) return;
  try {
    // The seven passes have under 2 × height + 7 rows, each with a filter byte and padding.
    inflateSync(packed, { maxOutputLength: Math.ceil(size) + 4 * height + 14 });
  } catch {
    throw new Error('its data are damaged, or unpack to more than its pixels');
  }
}
