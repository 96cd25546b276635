import { clamp, type Axis, type Vector3 } from '@fieldline/mesh';
import { choice, flag, optional, positive, readArguments } from '@fieldline/script';
import type { Outline } from '../outline/outline.ts';
import { readOutline } from '../outline/read-outline.ts';
import { sweptFaces } from '../outline/sides.ts';
import { readBlock } from './block.ts';
import type { PartType } from './part-type.ts';
import { INCLUSIVE, nearestOf, type Face, type Solid } from './shape.ts';

const OPTION = optional(choice(['X', 'Y', 'Z', 'SideFit']));
const FAB = [positive('height')] as const;

export const extrusionType: PartType = {
  name: 'Extrusion',
  options: [optional(choice(['X', 'Y', 'Z'])), flag('SideFit')],
  fab: FAB,
  summary: 'An outline in (x, y) drawn along z, centred; with X in (y, z), with Y in (z, x).',
  read(line, reader) {
    const options = readArguments(line, 'Type Extrusion', [OPTION, OPTION]);
    const axis = options.includes('X') ? 0 : options.includes('Y') ? 1 : 2;
    const sideFit = options.includes('SideFit');
    const outline = readBlock(reader, line[0].place, 'outline', '.otl', (lines, opening) =>
      readOutline(lines, opening, sideFit),
    );
    return (fab) => {
      const [height] = readArguments(fab, 'Fab', FAB);
      return (workshop) => extrusion(outline(workshop), height, axis, !sideFit);
    };
  },
};

export function extrusion(outline: Outline, height: number, axis: Axis, fitEnds: boolean): Solid {
  const half = height / 2;
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const inSpace = (u: number, v: number, along: number): Vector3 => {
    const point: Vector3 = [0, 0, 0];
    [point[first], point[second], point[axis]] = [u, v, along];
    return point;
  };
  const { faces, fitsEdge } = sweptFaces(outline.curves, (closest) => (from) => {
    const { u, v, normalU, normalV } = closest(from[first], from[second]);
    return {
      point: inSpace(u, v, clamp(from[axis], -half, half)),
      normal: inSpace(normalU, normalV, 0),
    };
  });
  const ends = [-1, 1].map((way): Face => ({
    fitted: fitEnds,
    closest(from) {
      const { u, v } = outline.nearestInside(from[first], from[second]);
      return { point: inSpace(u, v, way * half), normal: inSpace(0, 0, way) };
    },
  }));
  const holds = (u: number, v: number, along: number): boolean =>
    Math.abs(along) <= half * INCLUSIVE && outline.contains(u, v);
  const tests: Solid['contains'][] = [
    (x, y, z) => holds(y, z, x),
    (x, y, z) => holds(z, x, y),
    holds,
  ];
  return {
    kind: 'solid',
    bounds: { min: inSpace(...outline.min, -half), max: inSpace(...outline.max, half) },
    thickness: Math.min(height, outline.thickness),
    volume: outline.area * height,
    contains: tests[axis],
    faceAt: nearestOf([...faces, ...ends]),
    fitsEdge,
  };
}
