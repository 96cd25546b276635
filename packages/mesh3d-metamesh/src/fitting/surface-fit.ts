import { coordinates } from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import type { Foundation } from '../foundation.ts';
import { setOffsets } from './offsets.ts';
import { project } from './projection.ts';
import { slideNodes } from './slide.ts';
import type { Surface } from './surface.ts';

/** Moves the surface nodes onto the model, evenly spread, with the facets straddling it. */
export async function fitSurface(
  { grid }: Foundation,
  surface: Surface,
  progress: Progress,
): Promise<void> {
  const projectAll = async (round: number): Promise<void> => {
    await progress('fitting surfaces', round / 3);
    for (let slot = 0; slot < surface.nodes.length; slot++) project(grid, surface, slot);
  };
  await projectAll(0);
  slideNodes(grid, surface);
  await projectAll(1);
  setOffsets(grid, surface);
  await projectAll(2);
  coordinates(grid).forEach((values, axis) => {
    surface.nodes.forEach((node, slot) => {
      values[node] += (1 - surface.strength[slot]) * (surface.home[3 * slot + axis] - values[node]);
    });
  });
}
