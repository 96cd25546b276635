// An unstructured mesh in the x-y plane, as a scene.
import {
  blockRanges,
  boundsOfPoints,
  meshDimension,
  shapeOf,
  type Field,
  type Mesh,
} from '@fieldline/mesh';
import { brief, InputError } from '@fieldline/script';
import { findQuantity } from '../results.ts';
import type { Scene, Section } from './section.ts';
import type { PlacedView, SliceView } from './view.ts';

interface MeshQuantity {
  readonly name: string;
  valueAt(cell: number, node: number): number;
}

export function meshScene(mesh: Mesh, view: PlacedView, slice: SliceView): Scene {
  const { min, max } = boundsOfPoints(mesh.points);
  if (meshDimension(mesh) !== 2 || max[2] - min[2] > 1e-9 * (max[0] - min[0])) {
    throw new InputError(
      'plot draws an unstructured mesh only if it is flat, in the x-y plane',
      view.place('slice', 'file'),
    );
  }
  if ((slice.normal ?? 'z') !== 'z' || slice.at !== undefined) {
    throw new InputError(
      'this mesh has two dimensions, so there is no plane to choose',
      view.place('slice'),
    );
  }
  const quantity = findQuantity(quantitiesOf(mesh), view.quantity, view.place('quantity'));
  const label = quantity.name[0].toUpperCase() + quantity.name.slice(1);
  return {
    section: sectionOf(mesh, quantity),
    quantity: { name: quantity.name, label, unit: '' },
    axes: (['x', 'y'] as const).map((name, axis) => ({ name, range: [min[axis], max[axis]] })),
    unit: '',
    title: `${label === 'Region' ? 'Regions' : label}${mesh.time === undefined ? '' : `, t = ${brief(mesh.time)} s`}`,
    regionName: (region) => mesh.regionNames.get(region) ?? '',
  };
}

/** The first is the default, so labels come last. A field of several components is shown by its magnitude. */
function quantitiesOf({ nodeFields, cellFields, cellRegion }: Mesh): MeshQuantity[] {
  const scalar = ({ values, components }: Field, row: number): number =>
    components === 1
      ? values[row]
      : Math.hypot(...values.subarray(components * row, components * (row + 1)));
  const ofKind = (isLabel: boolean): MeshQuantity[] =>
    [...nodeFields, ...cellFields]
      .filter(({ values }) => values instanceof Int32Array === isLabel)
      .map((field) => ({
        name: field.name,
        valueAt: nodeFields.includes(field)
          ? (_, node) => scalar(field, node)
          : (cell) => scalar(field, cell),
      }));
  return [
    ...ofKind(false),
    { name: 'region', valueAt: (cell) => cellRegion[cell] },
    ...ofKind(true),
  ];
}

function sectionOf(mesh: Mesh, { valueAt }: MeshQuantity): Section {
  const { points, cellRegion } = mesh;
  const section = {
    corners: [] as number[],
    ends: [] as number[],
    outlines: [] as number[],
    marks: new Map<number, number[]>(),
  };
  const ends = (a: number, b: number): number[] => [
    points[3 * a],
    points[3 * a + 1],
    points[3 * b],
    points[3 * b + 1],
  ];
  const mark = (region: number, a: number, b: number): unknown =>
    section.marks.get(region)?.push(...ends(a, b)) ?? section.marks.set(region, ends(a, b));
  // By node, the sides to higher nodes that no second element of the same region has closed yet.
  const loose = Array.from({ length: points.length / 3 }, (): number[] | undefined => undefined);
  const filled = new Set<number>();
  for (const { type, nodes, first, count, width } of blockRanges(mesh.blocks)) {
    const { dimension, corners } = shapeOf(type);
    for (let cell = first, at = 0; cell < first + count; cell++, at += width) {
      const region = cellRegion[cell];
      if (dimension < 2) {
        mark(region, nodes[at], nodes[at + dimension]);
        continue;
      }
      filled.add(region);
      for (let corner = 0; corner < corners; corner++) {
        const [a, b] = [nodes[at + corner], nodes[at + ((corner + 1) % corners)]];
        section.corners.push(points[3 * a], points[3 * a + 1], valueAt(cell, a));
        toggleSide((loose[Math.min(a, b)] ??= []), Math.max(a, b), region);
      }
      section.ends.push(section.corners.length);
    }
  }
  loose.forEach((sides = [], node) =>
    sides.forEach((other, at) => at % 2 === 0 && section.outlines.push(...ends(node, other))),
  );
  const drawn = new Set([0, ...filled, ...section.marks.keys()]);
  mesh.nodeRegion?.forEach((region, node) => !drawn.has(region) && mark(region, node, node));
  return section;
}

/** `sides` holds the far node and the region of each in turn. */
function toggleSide(sides: number[], other: number, region: number): void {
  for (let at = 0; at < sides.length; at += 2) {
    if (sides[at] === other && sides[at + 1] === region) return void sides.splice(at, 2);
  }
  sides.push(other, region);
}
