import { clamp } from '@fieldline/mesh';
import { InputError, positive, real } from '@fieldline/script';
import { simpleType } from './part-type.ts';
import { type Solid } from './shape.ts';
import { tube, type NearestOnPath } from './tube.ts';

const TURN = 2 * Math.PI;

export const helixType = simpleType(
  'Helix',
  [positive('radius'), positive('wireRadius'), real('height'), real('pitch')],
  'A right-handed coil about z with round ends, from the +x axis up to z = `height`. With both ' +
    '`height` and `pitch` negative it goes down, and is left-handed.',
  ([radius, wire, height, pitch], line): Solid => {
    if (!(height / pitch > 0 && height / pitch < Infinity)) {
      throw new InputError(
        'height and pitch must be both positive or both negative',
        line[3].place,
      );
    }
    const [rise, sweep] = [pitch / TURN, (TURN * height) / pitch];
    const speed = Math.hypot(radius, rise);
    const isClear = wire < radius / 2 && (Math.abs(pitch) * radius) / speed > 2.2 * wire;
    const outer = radius + wire;
    return tube(
      nearestOnHelix(radius, rise, sweep),
      wire,
      {
        min: [-outer, -outer, Math.min(0, height) - wire],
        max: [outer, outer, Math.max(0, height) + wire],
      },
      isClear ? Math.PI * wire ** 2 * (speed * sweep + (4 / 3) * wire) : undefined,
    );
  },
);

/** The centre line is (radius cos θ, radius sin θ, rise θ), for θ from 0 to `sweep`. */
function nearestOnHelix(radius: number, rise: number, sweep: number): NearestOnPath {
  return ([x, y, z], reach) => {
    const rho = Math.sqrt(x * x + y * y);
    if (Math.abs(rho - radius) > reach) return undefined;
    const bearing = Math.atan2(y, x);
    const lever = rho * radius;
    const spread = reach < rho ? Math.asin(reach / rho) : Math.PI;
    const turnBelow = Math.floor((clamp(z / rise, 0, sweep) - bearing) / TURN);
    let best = 0;
    let least = Infinity;
    for (let turn = turnBelow - 1; turn <= turnBelow + 2; turn++) {
      // Within reach of the point, the line is within `spread` of its bearing, and within reach along z.
      if (Math.abs(rise * (bearing + TURN * turn) - z) > reach + Math.abs(rise) * spread) continue;
      // Newton's method on half the squared distance, from where each nearby turn passes by.
      let angle = clamp(bearing + TURN * turn, 0, sweep);
      for (let iteration = 0; iteration < 30; iteration++) {
        const slope = lever * Math.sin(angle - bearing) + rise * (rise * angle - z);
        const curvature = lever * Math.max(0.5, Math.cos(angle - bearing)) + rise * rise;
        const before = angle;
        angle = clamp(angle - slope / curvature, 0, sweep);
        if (Math.abs(angle - before) < 1e-7) break;
      }
      const gap = (rise * angle - z) ** 2 - 2 * lever * Math.cos(angle - bearing);
      if (gap >= least) continue;
      best = angle;
      least = gap;
    }
    if (least === Infinity) return undefined;
    return [radius * Math.cos(best), radius * Math.sin(best), rise * best];
  };
}
