import { clipChain, clipSegments } from './clip-chain.ts';
import { emptySheet, type Sheet } from './sheet.ts';
import type { Interval } from './view.ts';

export function clipSheet({ corners, ends, outlines }: Sheet, box: readonly Interval[]): Sheet {
  const sheet = { ...emptySheet(), outlines: clipSegments(outlines, box) };
  ends.forEach((end, polygon) => {
    const own: number[][] = [];
    for (let at = ends[polygon - 1] ?? 0; at < end; at += 4) own.push(corners.slice(at, at + 4));
    const kept = clipChain(own, box, true);
    if (kept.length > 2) sheet.ends.push(sheet.corners.push(...kept.flat()));
  });
  return sheet;
}
