// Gives cells and nodes their regions: each section in turn overwrites those before it.
import { MAX_REGION, twinSides } from '@fieldline/mesh';
import { briefPoint, InputError, type Warn } from '@fieldline/script';
import { ComputationError } from '@fieldline/toolkit';
import { describeRegion, type ImageSection, type Region } from './model.ts';
import { cellCentre, cellCountOf, chainsOf, sideBetween, type PlaneMesh } from './plane-mesh.ts';

export class Labels {
  /** 0 is outside. */
  readonly cellRegion: Int32Array;
  readonly nodeRegion: Int32Array;
  /** Every region has an entry, empty if it has no name. */
  readonly names = new Map<number, string>();
  /** By index into the graph's regions, its number. */
  readonly numbers: number[] = [];
  /** By region number: the nodes at the two ends of each edge of an open region, and its points. */
  readonly edges = new Map<number, number[]>();
  readonly points = new Map<number, number[]>();
  private highest = 0;

  constructor(mesh: PlaneMesh) {
    this.cellRegion = new Int32Array(cellCountOf(mesh));
    this.nodeRegion = new Int32Array(mesh.x.length);
  }

  addRegion({
    name,
    number = this.highest + 1,
    place,
  }: Pick<Region, 'name' | 'number' | 'place'>): number {
    if (number > MAX_REGION) throw new InputError(`the limit is ${MAX_REGION} regions`, place);
    this.highest = Math.max(this.highest, number);
    this.names.set(number, this.names.get(number) || name);
    return number;
  }

  /** Gives a cell and its nodes to a region. */
  claim({ cells, width }: PlaneMesh, cell: number, region: number): void {
    this.cellRegion[cell] = region;
    for (let at = width * cell; at < width * (cell + 1); at++) this.nodeRegion[cells[at]] = region;
  }
}

export function labelMesh(
  mesh: PlaneMesh,
  sections: readonly (Region | ImageSection)[],
  applyImage: (image: ImageSection, labels: Labels) => void,
  warn: Warn,
): Labels {
  const labels = new Labels(mesh);
  const chains = chainsOf(mesh);
  const cellsIn = cellsByRegion(mesh, chains);
  const { paths, corners } = mesh.graph;
  const [pathsOf, cornersOf] = [new Map<number, Set<number>>(), new Map<number, Set<number>>()];
  const note = (lists: Map<number, Set<number>>, owner: number, item: number): unknown =>
    lists.set(owner, (lists.get(owner) ?? new Set<number>()).add(item));
  paths.forEach(({ passes }, path) =>
    passes.forEach(({ trace }) => note(pathsOf, trace.owner, path)),
  );
  corners.forEach(({ marks }, corner) =>
    marks.forEach(({ owner }) => note(cornersOf, owner, mesh.cornerNodes[corner])),
  );
  for (const section of sections) {
    if (section.kind === 'image') {
      applyImage(section, labels);
      continue;
    }
    const owner = labels.numbers.length;
    const region = labels.addRegion(section);
    labels.numbers.push(region);
    for (const face of cellsIn[owner]) for (const cell of face) labels.claim(mesh, cell, region);
    if (section.filled) continue;
    const edges = [...(pathsOf.get(owner) ?? [])].flatMap((path) =>
      chains[path].slice(1).flatMap((node, at) => [chains[path][at], node]),
    );
    const points = [...(cornersOf.get(owner) ?? [])];
    for (const node of [...edges, ...points]) labels.nodeRegion[node] = region;
    labels.edges.set(region, (labels.edges.get(region) ?? []).concat(edges));
    labels.points.set(region, (labels.points.get(region) ?? []).concat(points));
  }
  warnOfLostRegions(mesh, labels, warn);
  return labels;
}

/** By index into the regions: the cells of each area between paths that it covers. */
function cellsByRegion(mesh: PlaneMesh, chains: readonly (readonly number[])[]): Int32Array[][] {
  const { width, graph } = mesh;
  const twins = twinSides(mesh.cells, width, mesh);
  const seeds: { side: number; inside: readonly number[] }[] = [];
  chains.forEach((chain, path) => {
    for (let at = 1; at < chain.length; at++) {
      const sides = [
        sideBetween(mesh, chain[at - 1], chain[at]),
        sideBetween(mesh, chain[at], chain[at - 1]),
      ];
      for (const [n, side] of sides.entries()) {
        if (side < 0) continue;
        twins[side] = -1;
        seeds.push({ side, inside: n === 0 ? graph.paths[path].left : graph.paths[path].right });
      }
    }
  });
  const cellsIn = graph.regions.map((): Int32Array[] => []);
  const faceOf = new Int32Array(cellCountOf(mesh)).fill(-1);
  const order = new Int32Array(faceOf.length);
  let end = 0;
  for (const [face, { side, inside }] of seeds.entries()) {
    const seed = Math.floor(side / width);
    if (faceOf[seed] >= 0) {
      if (seeds[faceOf[seed]].inside.join() === inside.join()) continue;
      const where = briefPoint(graph.frame.back(cellCentre(mesh, seed)));
      throw new ComputationError(
        `the regions cannot be told apart near ${where}`,
        'Use smaller cells there or another Tolerance, and keep AutoCorrect on.',
      );
    }
    const start = end;
    faceOf[(order[end++] = seed)] = face;
    for (let at = start; at < end; at++) {
      for (let place = width * order[at]; place < width * (order[at] + 1); place++) {
        const next = Math.floor(twins[place] / width);
        if (next >= 0 && faceOf[next] < 0) faceOf[(order[end++] = next)] = face;
      }
    }
    for (const owner of inside) cellsIn[owner].push(order.subarray(start, end));
  }
  return cellsIn;
}

function warnOfLostRegions(
  mesh: PlaneMesh,
  { cellRegion, nodeRegion, numbers, names, edges, points }: Labels,
  warn: Warn,
): void {
  const [withCells, withNodes] = [cellRegion, nodeRegion].map((regions) => {
    const isPresent = new Uint8Array(MAX_REGION + 1);
    for (let at = 0; at < regions.length; at++) isPresent[regions[at]] = 1;
    return isPresent;
  });
  const isMeshed = (node: number): boolean =>
    mesh.places
      .subarray(mesh.starts[node], mesh.starts[node + 1])
      .some((place) => cellRegion[Math.floor(place / mesh.width)] > 0);
  mesh.graph.regions.forEach((region, owner) => {
    const number = numbers[owner];
    const stray = region.filled
      ? undefined
      : [...(edges.get(number) ?? []), ...(points.get(number) ?? [])].find(
          (node) => !isMeshed(node),
        );
    if (stray !== undefined) {
      warn(
        `${describeRegion(region)} runs outside all filled regions, at ${briefPoint(mesh.graph.frame.back([mesh.x[stray], mesh.y[stray]]))}`,
        region.place,
      );
    }
    // An image commonly takes all of the first region, which is there only to bound it.
    const isBound = owner === 0 && names.size > new Set(numbers).size;
    if (region.filled ? withCells[number] || isBound : withNodes[number]) return;
    warn(`later regions cover all of ${describeRegion(region)}`, region.place);
  });
}
