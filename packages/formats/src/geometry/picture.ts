import { InputError } from '@fieldline/script';
import { PNG } from 'pngjs';
import { readBytes, type ByteSource } from '../bytes.ts';
import { decodeBmp } from './bmp.ts';
import { decodePcx } from './pcx.ts';
import { checkSize, type Raster } from './raster.ts';

const MAX_BYTES = 500_000_000;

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
  const { width, height, data } = PNG.sync.read(bytes.subarray(0, end + 8));
  return { width, height, pixels: data };
}
