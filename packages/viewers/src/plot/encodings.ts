import type { Drawing } from './drawing.ts';
import { pngOf } from './pixels.ts';
import { svgOf } from './svg.ts';

export interface Encoding {
  readonly extension: string;
  readonly mediaType: string;
  bytesOf(drawing: Drawing): Buffer;
}

const ENCODINGS: readonly Encoding[] = [
  { extension: '.png', mediaType: 'image/png', bytesOf: pngOf },
  { extension: '.svg', mediaType: 'image/svg+xml', bytesOf: svgOf },
];

/** By its extension, in any letter case and with or without the dot. */
export function encodingOf(name = 'png'): Encoding | undefined {
  return ENCODINGS.find(({ extension }) => extension === name.toLowerCase().replace(/^\.?/, '.'));
}
