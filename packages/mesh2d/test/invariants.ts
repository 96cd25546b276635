import { elementsOf, pointOf } from './meshing.ts';

/**
 * What is wrong with a mesh of some shapes, as a list that should be empty. `cell` is the largest
 * cell asked for, and `slack` how far a node may be from a vector that it is on.
 */
export function faultsOf({ mesh, metrics }, shapes, cell, slack = 0.02 * cell) {
  const elements = elementsOf(mesh);
  const faults = elements
    .filter(({ angles }) => !angles.every((angle) => angle > 0))
    .map(({ centre }) => `inverted at ${centre}`);
  const next = Array.from({ length: mesh.points.length / 3 }, () => []);
  for (const { nodes } of elements) {
    nodes.forEach((from, at) => {
      const to = nodes[(at + 1) % nodes.length];
      if (next[from].includes(to)) faults.push(`two elements overlap at ${pointOf(mesh, from)}`);
      next[from].push(to);
    });
  }
  const around = next.map((ends) => [...ends]);
  const vectors = shapes.flatMap((shape) => shape.vectors);
  next.forEach((ends, from) => {
    for (const to of ends.filter((end) => !next[end].includes(from))) {
      around[to].push(from);
      const isOnOutline = vectors.some(
        ({ gap }) => gap(pointOf(mesh, from)) <= slack && gap(pointOf(mesh, to)) <= slack,
      );
      if (!isOnOutline) faults.push(`an edge has no neighbour at ${pointOf(mesh, from)}`);
    }
  });
  const points = next.map((_, node) => pointOf(mesh, node));
  for (const { start, end, gap, text } of vectors) {
    const isAt = (node, [x, y]) => Math.hypot(points[node][0] - x, points[node][1] - y) <= slack;
    const reached = new Set([...points.keys()].filter((node) => isAt(node, start)));
    for (const node of reached)
      for (const other of around[node]) if (gap(points[other]) <= slack) reached.add(other);
    if (![...reached].some((node) => isAt(node, end))) faults.push(`no edges follow ${text}`);
  }
  const areas = shapes.map(() => 0);
  for (const { region, centre, area, corners } of elements) {
    areas[region - 1] += area;
    if (shapes.findLastIndex(({ holds }) => holds?.(centre)) + 1 === region) continue;
    // Between a chord and its arc, an element may be on the other side of the true curve.
    const size = Math.max(...corners.map(([x, y]) => Math.hypot(x - centre[0], y - centre[1])));
    if (!vectors.some(({ gap }) => gap(centre) < slack + 0.1 * size))
      faults.push(`region ${region} is wrong at ${centre}`);
  }
  areas.forEach((area, at) => {
    const drawn = metrics[`region${at + 1}ModelArea`] ?? 0;
    // Chords of length h take 2π h² / 12 from a whole circle, whatever its radius.
    const arcs = vectors.filter(({ text }) => text.startsWith('A')).length;
    if (Math.abs(area - drawn) > 0.3 * arcs * cell ** 2 + 20 * slack * cell)
      faults.push(`region ${at + 1} has an area of ${area}, not ${drawn}`);
  });
  return faults;
}
