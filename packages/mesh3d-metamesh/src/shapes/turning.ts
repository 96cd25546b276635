import { clamp } from '@fieldline/mesh';
import { InputError, flag, optional, readArguments, real, type Line } from '@fieldline/script';
import { partsAboveAxis, radialMoment } from '../outline/curve.ts';
import type { Outline } from '../outline/outline.ts';
import { readOutline } from '../outline/read-outline.ts';
import { sweptFaces } from '../outline/sides.ts';
import { readBlock } from './block.ts';
import type { PartType } from './part-type.ts';
import { nearestOf, type Face, type Solid } from './shape.ts';

const OPTIONS = [flag('SideFit')] as const;
const FAB = [optional(real('fromAngle')), optional(real('toAngle'))] as const;
const TURN = 2 * Math.PI;
const ANGLE_SLACK = 1e-9;

/** An angular extent about the z axis, in radians. */
export interface Sector {
  readonly start: number;
  readonly sweep: number;
}

export const FULL_TURN: Sector = { start: 0, sweep: TURN };

export const turningType: PartType = {
  name: 'Turning',
  options: OPTIONS,
  fab: FAB,
  summary: 'An outline in (z, r) turned about z between two angles; all the way by default.',
  read(line, reader) {
    const [sideFit] = readArguments(line, 'Type Turning', OPTIONS);
    const outline = readBlock(reader, line[0].place, 'outline', '.otl', (lines, opening) => {
      const drawn = readOutline(lines, opening, sideFit);
      if (drawn.max[1] > 0) return drawn;
      const hint = 'The vectors of a turning are written z first, then r.';
      throw new InputError('the outline has no point with r > 0', opening, hint);
    });
    return (fab) => {
      const sector = readSector(fab);
      return (workshop) => turning(outline(workshop), sector, !sideFit);
    };
  },
};

/** Two angles in degrees, counted from +x towards +y. None, or 0 0, is a full turn. */
function readSector(fab: Line): Sector {
  const [from, to] = readArguments(fab, 'Fab', FAB);
  if (from === undefined || (from === 0 && to === 0)) return FULL_TURN;
  if (to === undefined || to <= from || to - from > 360) {
    const reason = 'a turning needs two angles, the second greater by at most 360 degrees';
    throw new InputError(reason, fab[fab.length - 1].place);
  }
  return { start: (from / 360) * TURN, sweep: ((to - from) / 360) * TURN };
}

/** What lies at r < 0 is left out. */
export function turning(outline: Outline, { start, sweep }: Sector, fitEnds: boolean): Solid {
  const whole = sweep >= TURN - ANGLE_SLACK;
  /** The direction of a point, from −π to π, counted from the middle of the sector. */
  const bearing = (x: number, y: number): number => {
    const angle = Math.atan2(y, x) - start - sweep / 2;
    return angle - TURN * Math.round(angle / TURN);
  };
  /** The unit vector in the sector that is nearest to the direction of a point. */
  const heading = (x: number, y: number): number[] => {
    const r = Math.sqrt(x * x + y * y);
    if (whole && r > 0) return [x / r, y / r];
    const angle = start + sweep / 2 + clamp(bearing(x, y), -sweep / 2, sweep / 2);
    return [Math.cos(angle), Math.sin(angle)];
  };
  const curves = outline.curves.flatMap(partsAboveAxis);
  const { faces, fitsEdge } = sweptFaces(curves, (closest) => ([x, y, z]) => {
    const [cos, sin] = heading(x, y);
    const { u, v: r, normalU, normalV } = closest(z, Math.max(0, x * cos + y * sin));
    return { point: [r * cos, r * sin, u], normal: [normalV * cos, normalV * sin, normalU] };
  });
  const ends = (whole ? [] : [-1, 1]).map((way): Face => {
    const angle = way < 0 ? start : start + sweep;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return {
      fitted: fitEnds,
      closest([x, y, z]) {
        const { u, v: r } = outline.nearestInside(z, Math.max(0, x * cos + y * sin));
        return { point: [r * cos, r * sin, u], normal: [-way * sin, way * cos, 0] };
      },
    };
  });
  const radius = outline.max[1];
  return {
    kind: 'solid',
    bounds: { min: [-radius, -radius, outline.min[0]], max: [radius, radius, outline.max[0]] },
    thickness: Math.min(outline.thickness, radius * sweep),
    volume: sweep * curves.reduce((sum, curve) => sum + radialMoment(curve), 0),
    contains(x, y, z) {
      const r = Math.sqrt(x * x + y * y);
      const inSector = whole || r === 0 || Math.abs(bearing(x, y)) <= sweep / 2 + ANGLE_SLACK;
      return inSector && outline.contains(z, r);
    },
    faceAt: nearestOf([...faces, ...ends]),
    fitsEdge,
  };
}
