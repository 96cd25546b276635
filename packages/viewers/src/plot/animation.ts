import type { Result } from '@fieldline/fem';
import { InputError } from '@fieldline/script';
import type { Job } from '@fieldline/toolkit';
import { applyPalette, GIFEncoder, quantize } from 'gifenc';
import { findQuantity, loadResult, seriesOf } from '../results.ts';
import { roundRange } from './bands.ts';
import { drawResult } from './draw.ts';
import { mirroredBounds } from './mirror.ts';
import { pixelsOf } from './pixels.ts';
import { pathOfView, withSettings } from './render.ts';
import type { Interval, PlacedView } from './view.ts';

const PHASE_STEPS = 24;
const MAX_FRAMES = 1000;
/** Milliseconds that a frame shows: the whole takes about the first, within the other two. */
const TIMING = { whole: 3000, least: 40, most: 500 };

/** A GIF through the files of a run or through one period. All its frames have one colour bar and one frame. */
export async function animate(
  job: Job,
  view: PlacedView,
): Promise<{ bytes: Uint8Array; range: Interval }> {
  const frames = await framesOf(job, view);
  if (frames.length < 2 || frames.length > MAX_FRAMES) {
    const reason = `an animation needs 2 to ${MAX_FRAMES} numbered files, and there are ${frames.length}`;
    throw new InputError(reason, view.place('animate'));
  }
  const range = [Infinity, -Infinity] as [number, number];
  const box = [0, 1, 2].map(() => [Infinity, -Infinity] as [number, number]);
  const widen = (ends: [number, number], [low, high]: Interval): unknown =>
    ends.splice(0, 2, Math.min(ends[0], low), Math.max(ends[1], high));
  let factor = 1;
  for (const [at, load] of frames.entries()) {
    await job.progress('surveying', at / frames.length);
    const result = await load();
    const bounds = mirroredBounds(result, (view.slice ?? view.surface)?.mirror);
    widen(range, drawResult(result, { ...view, size: [300, 300] }).range);
    box.forEach((ends, axis) => widen(ends, bounds[axis]));
    factor = findQuantity(result.quantities, view.quantity).display?.factor ?? 1;
  }
  const steady = steadyView(view, [factor * range[0], factor * range[1]], box);
  const gif = GIFEncoder();
  const delay = Math.min(TIMING.most, Math.max(TIMING.least, TIMING.whole / frames.length));
  for (const [at, load] of frames.entries()) {
    await job.progress('drawing', at / frames.length);
    const { data, width, height } = pixelsOf(drawResult(await load(), steady).drawing);
    const palette = quantize(data, 256);
    gif.writeFrame(applyPalette(data, palette), width, height, { palette, delay });
  }
  gif.finish();
  return { bytes: gif.bytes(), range };
}

async function framesOf(job: Job, view: PlacedView): Promise<(() => Promise<Result>)[]> {
  const path = pathOfView(job, view);
  if (view.animate === 'time')
    return seriesOf(job, path).map(
      (own) => async () => withSettings(job, await loadResult(job, own), view),
    );
  const result = await loadResult(job, path);
  return Array.from(
    { length: PHASE_STEPS },
    (_, step) => async () =>
      withSettings(job, result, { ...view, phase: (360 * step) / PHASE_STEPS }),
  );
}

/** `box` holds the mesh in all its frames, since it may move. */
function steadyView(
  view: PlacedView,
  [least, greatest]: Interval,
  box: readonly Interval[],
): PlacedView {
  const { slice } = view;
  const reach = Math.max(-least, greatest);
  const linear =
    (slice ?? view.surface)?.colours === 'diverging'
      ? roundRange(-reach, reach, 20)
      : roundRange(least, greatest, 20);
  const limits =
    view.limits ??
    (view.scale === 'log' ? ([Math.max(least, 1e-6 * greatest), greatest] as const) : linear);
  const across = (['x', 'y', 'z'] as const)
    .map((name, axis) => [name, box[axis]] as const)
    .filter(([name]) => name !== (slice?.normal ?? 'z'));
  return {
    ...view,
    limits,
    slice:
      slice &&
      (slice.deform
        ? slice
        : { ...slice, window: { ...Object.fromEntries(across), ...slice.window } }),
  };
}
