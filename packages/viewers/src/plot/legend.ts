import type { Bands } from './bands.ts';
import { drawLines, drawText, fillBox, rimOf, textWidth, type Drawing } from './drawing.ts';
import { INK } from './colours.ts';
import { labelledTicks, logTicks, MARGIN, share, type Frame } from './frame.ts';

const GAP = 20;
const BAR_WIDTH = 18;
const ROW = 22;

export interface LegendEntry {
  readonly colour: string;
  readonly label: string;
}

export function drawColourBar(
  drawing: Drawing,
  frame: Frame,
  { edges, colours, isLog }: Bands,
  label: string,
): void {
  const range = [edges[0], edges[edges.length - 1]] as const;
  const left = frame.left + frame.width + GAP;
  const heightOf = (value: number): number => frame.top + frame.height * (1 - share(range, value));
  // Each band is painted from its top down to the foot of the bar, which leaves no seams.
  for (let band = colours.length - 1; band >= 0; band--) {
    const top = heightOf(edges[band + 1]);
    fillBox(
      drawing,
      { left, top, width: BAR_WIDTH, height: frame.top + frame.height - top },
      colours[band],
    );
  }
  drawLines(drawing, [rimOf({ ...frame, left, width: BAR_WIDTH })], INK, 1);
  const ticks = isLog ? logTicks(range) : labelledTicks(range, frame.height, 60);
  const labelsWidth = Math.min(66, Math.max(...ticks.map(([, text]) => textWidth(text))));
  for (const [value, text] of ticks) {
    const y = heightOf(value);
    drawLines(
      drawing,
      [
        [
          [left + BAR_WIDTH, y],
          [left + BAR_WIDTH + 4, y],
        ],
      ],
      INK,
      1,
    );
    drawText(drawing, text, left + BAR_WIDTH + 8, y, { align: 'left', maxWidth: 66 });
  }
  drawText(drawing, label, left + BAR_WIDTH + labelsWidth + 26, frame.top + frame.height / 2, {
    size: 14,
    upward: true,
  });
}

/** Swatches down the right margin, as many as fit. */
export function drawLegend(drawing: Drawing, frame: Frame, entries: readonly LegendEntry[]): void {
  const left = frame.left + frame.width + 14;
  const room = Math.floor((frame.height + MARGIN.bottom) / ROW) - 1;
  entries.slice(0, room).forEach(({ colour, label }, row) => {
    const y = frame.top + ROW * (row + 0.5);
    fillBox(drawing, { left, top: y - 6, width: 12, height: 12 }, colour);
    drawText(drawing, label, left + 18, y, {
      size: 12,
      align: 'left',
      maxWidth: MARGIN.right - 36,
    });
  });
  if (entries.length <= room) return;
  const more = `and ${entries.length - room} more`;
  drawText(drawing, more, left, frame.top + ROW * (room + 0.5), { size: 12, align: 'left' });
}
