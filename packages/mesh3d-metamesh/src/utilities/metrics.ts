import { AXES, AXIS_NAMES, type Bounds } from '@fieldline/mesh';

/** `centroidX`, `centroidY` and `centroidZ`, for the name `centroid`. */
export function pointMetrics(name: string, point: readonly number[]): Record<string, number> {
  return Object.fromEntries(
    AXES.map((axis) => [name + AXIS_NAMES[axis].toUpperCase(), point[axis]]),
  );
}

export function boundsMetrics({ min, max }: Bounds): Record<string, number> {
  return { ...pointMetrics('min', min), ...pointMetrics('max', max) };
}
