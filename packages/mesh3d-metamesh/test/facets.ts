// Triangles for STL files, each a list of three points.
import { writeStl } from '@fieldline/formats/geometry';
import { bytesOf } from '../../formats/test/files.ts';

export function meshOfFacets(facets) {
  const points = Float64Array.from(facets.flat(2));
  return { points, triangles: new Int32Array(points.length / 3).map((_, at) => at) };
}

export function stlOf(facets, encoding = 'binary') {
  return bytesOf(writeStl(meshOfFacets(facets), encoding));
}

export const reversed = (facets) => facets.map((facet) => facet.toReversed());

/** A cube, with each face cut into `cuts(face)` squares each way. */
export function cube(side, centre = [0, 0, 0], cuts = () => 1) {
  return [0, 1, 2, 3, 4, 5].flatMap((face) => {
    const [axis, way, count] = [face >> 1, face & 1 ? 1 : -1, cuts(face)];
    const at = (i, j) => {
      const local = [way / 2, i / count - 0.5, j / count - 0.5];
      return [0, 1, 2].map((a) => centre[a] + side * local[(a - axis + 3) % 3]);
    };
    const facets = Array.from({ length: count * count }, (_, n) => {
      const [i, j] = [n % count, Math.floor(n / count)];
      return [
        [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
        [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
      ];
    }).flat();
    return way > 0 ? facets : reversed(facets);
  });
}

/** A cube's facets, blown up to a sphere. */
export function ball(radius, cuts) {
  return cube(1, [0, 0, 0], () => cuts).map((facet) =>
    facet.map((p) => p.map((value) => (radius * value) / Math.hypot(...p))),
  );
}

export function volumeOf(facets) {
  const triple = ([a, b, c]) =>
    [0, 1, 2].reduce(
      (sum, n) => sum + a[n] * (b[(n + 1) % 3] * c[(n + 2) % 3] - b[(n + 2) % 3] * c[(n + 1) % 3]),
      0,
    );
  return facets.reduce((sum, facet) => sum + triple(facet) / 6, 0);
}

/** A .UTM file with one tetrahedron from the origin to each facet. */
export function utmOf(facets) {
  const numbers = new Map([['0 0 0', 1]]);
  const numberOf = (point) => {
    const key = point.map((value) => Number(value.toFixed(12)) + 0).join(' ');
    if (!numbers.has(key)) numbers.set(key, numbers.size + 1);
    return numbers.get(key);
  };
  const rows = facets.map((facet) => `1 ${facet.map(numberOf).join(' ')}`);
  return `A fan of tetrahedra\nELEMENT ${rows.length}\n${rows.join('\n')}\nNow the nodes\nNode ${numbers.size}\n${[...numbers.keys()].join('\n')}\n`;
}
