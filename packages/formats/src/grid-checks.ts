// What every reader of a structured grid checks, whatever the encoding.
import {
  AXES,
  forEachWallNode,
  MAX_REGION,
  nodeIndices,
  type GridShape,
  type HexGrid,
} from '@fieldline/mesh';
import { InputError, type Place } from '@fieldline/script';

/** Called with the size of a grid before anything is allocated; it may throw to refuse it. */
export type Admit = (shape: GridShape) => void;

/** The shape for the highest node indices IMax, JMax and KMax. */
export function shapeFromLimits(limits: readonly number[], place: Place): GridShape {
  if (!limits.every((limit) => Number.isInteger(limit) && limit >= 1)) {
    const reason = `IMax, JMax and KMax must be whole numbers from 1 up, not ${limits.join(', ')}`;
    throw new InputError(reason, place);
  }
  return { nx: limits[0] + 1, ny: limits[1] + 1, nz: limits[2] + 1 };
}

export function describeNodes({ nx, ny, nz }: GridShape): string {
  return `its ${nx} × ${ny} × ${nz} nodes`;
}

/** A region number as it is stored: 0 if it is not one, which `finishGrid` then reports. */
export function storedRegion(value: number): number {
  return value > 0 && value <= MAX_REGION && Number.isInteger(value) ? value : 0;
}

/** Clears the undefined cell regions of the upper faces, and refuses values that cannot be right. */
export function finishGrid(grid: HexGrid, file: string): void {
  const { x, y, z, nodeRegion, cellRegion } = grid;
  const setUpperFaces = (region: number): void => {
    for (const axis of AXES) {
      forEachWallNode(grid, axis, 'upper', (node) => (cellRegion[node] = region));
    }
  };
  const refuse = (node: number, fault: string): never => {
    throw new InputError(`node [${nodeIndices(grid, node).join(', ')}] ${fault}`, { file });
  };
  setUpperFaces(1);
  const range = `number from 1 to ${MAX_REGION}`;
  if (nodeRegion.includes(0)) refuse(nodeRegion.indexOf(0), `has no region ${range}`);
  if (cellRegion.includes(0)) refuse(cellRegion.indexOf(0), `has no element region ${range}`);
  setUpperFaces(0);
  for (let node = 0; node < x.length; node++) {
    if (!Number.isFinite(x[node] + y[node] + z[node])) refuse(node, 'has no finite position');
  }
}
