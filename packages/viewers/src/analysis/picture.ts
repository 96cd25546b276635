import { extname } from 'node:path';
import { writeBmp } from '@fieldline/formats/geometry';
import type { Token } from '@fieldline/script';
import { drawResult } from '../plot/draw.ts';
import { encodingOf } from '../plot/encodings.ts';
import { loadSavedView } from '../plot/fpv.ts';
import { pixelsOf } from '../plot/pixels.ts';
import type { Session } from './session.ts';

export function plotSavedView(
  { job, record, result, configuration }: Session,
  name: Token,
  picture: Token,
  size: readonly [number, number],
): void {
  const path = job.find('view', [`${name.text}.fpv`, name.text], name.place);
  const quantity = result.quantities[(configuration?.header.slicedisplay ?? 1) - 1]?.name;
  const { drawing } = drawResult(result, { quantity, ...loadSavedView(job, path, result), size });
  const file = record.fileName(picture, '.bmp');
  const bytes =
    encodingOf(extname(file))?.bytesOf(drawing) ?? writeBmp(...size, pixelsOf(drawing).data);
  record.write(file, [bytes], picture.place);
}
