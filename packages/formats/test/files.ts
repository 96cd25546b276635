import { sourceOfBytes } from '../src/index.ts';

export function bytesOf(chunks) {
  return Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
}

export function fileOf(chunks) {
  return sourceOfBytes('file', bytesOf(chunks));
}
