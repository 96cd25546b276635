// A drawing as pixels.
import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import { INK } from './colours.ts';
import {
  DENSITY,
  fontOf,
  sizeInPixels,
  type Drawing,
  type ImageMark,
  type Mark,
} from './drawing.ts';
import { createCanvas } from './rasteriser.ts';

export function pngOf(drawing: Drawing): Buffer {
  return painted(drawing).encodeSync('png');
}

export function pixelsOf(drawing: Drawing): ImageMark['pixels'] {
  return painted(drawing)
    .getContext('2d')
    .getImageData(0, 0, ...sizeInPixels(drawing));
}

function painted(drawing: Drawing): Canvas {
  const canvas = createCanvas(...sizeInPixels(drawing));
  const pen = canvas.getContext('2d');
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(DENSITY, DENSITY);
  pen.lineJoin = pen.lineCap = 'round';
  for (const mark of drawing.marks) paint(pen, mark);
  return canvas;
}

function paint(pen: SKRSContext2D, mark: Mark): void {
  pen.save();
  pen.beginPath();
  switch (mark.kind) {
    case 'text':
      pen.font = fontOf(mark.size);
      pen.fillStyle = INK;
      pen.textAlign = mark.align;
      pen.textBaseline = 'middle';
      pen.translate(...mark.at);
      if (mark.upward) pen.rotate(-Math.PI / 2);
      pen.fillText(mark.text, 0, 0, mark.squeezed);
      break;
    case 'lines':
      pen.strokeStyle = mark.colour;
      pen.lineWidth = mark.width;
      for (const line of mark.lines)
        line.forEach(([x, y], at) => (at === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
      pen.stroke();
      break;
    case 'dots':
      pen.fillStyle = mark.colour;
      for (const [x, y] of mark.points) {
        pen.beginPath();
        pen.arc(x, y, mark.radius, 0, 2 * Math.PI);
        pen.fill();
      }
      break;
    case 'box':
      pen.fillStyle = mark.colour;
      pen.fillRect(mark.box.left, mark.box.top, mark.box.width, mark.box.height);
      break;
    case 'image': {
      const image = pen.createImageData(mark.pixels.width, mark.pixels.height);
      image.data.set(mark.pixels.data);
      pen.putImageData(image, Math.round(mark.left * DENSITY), Math.round(mark.top * DENSITY));
      break;
    }
    case 'clipped':
      pen.rect(mark.box.left, mark.box.top, mark.box.width, mark.box.height);
      pen.clip();
      for (const own of mark.marks) paint(pen, own);
  }
  pen.restore();
}
