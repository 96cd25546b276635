// Random geometries, each as a script and as exact shapes to check its mesh against.
import { seededRandom } from '../../../test/support/index.ts';
import { fill, open, planeScript } from './meshing.ts';

const { PI, abs, atan2, cos, hypot, sin } = Math;

/** A vector: its script line, its ends, and the distance of a point from it. */
export function line(start, end) {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const gap = ([x, y]) => {
    const share = Math.min(
      1,
      Math.max(0, ((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy)),
    );
    return hypot(x - start[0] - share * dx, y - start[1] - share * dy);
  };
  return { text: `L ${[...start, ...end].join(' ')}`, start, end, gap };
}

export function arc([cx, cy], radius, from, to) {
  const [start, end] = [from, to].map((angle) => [
    cx + radius * cos(angle),
    cy + radius * sin(angle),
  ]);
  const gap = ([x, y]) => {
    const off = atan2(y - cy, x - cx) - (from + to) / 2;
    const isBeside = abs(atan2(sin(off), cos(off))) <= abs(to - from) / 2;
    return isBeside
      ? abs(hypot(x - cx, y - cy) - radius)
      : Math.min(...[start, end].map(([u, v]) => hypot(x - u, y - v)));
  };
  return { text: `A ${[...start, ...end, cx, cy].join(' ')}`, start, end, gap };
}

export function polygon(...corners) {
  const vectors = corners.map((corner, at) => line(corner, corners[(at + 1) % corners.length]));
  const crossed = ([x, y]) =>
    vectors.filter(
      ({ start: [a, b], end: [c, d] }) => b > y !== d > y && x < a + ((y - b) * (c - a)) / (d - b),
    );
  return { vectors, holds: (point) => crossed(point).length % 2 === 1 };
}

export function disc(centre, radius, turn = 0) {
  const vectors = [0, 1, 2, 3].map((n) =>
    arc(centre, radius, turn + (n * PI) / 2, turn + ((n + 1) * PI) / 2),
  );
  return { vectors, holds: ([x, y]) => hypot(x - centre[0], y - centre[1]) < radius };
}

export const rectangle = (left, low, right, high) =>
  polygon([left, low], [right, low], [right, high], [left, high]);

export function scriptOf(zones, shapes, settings) {
  const sections = shapes.map(({ vectors, holds, size }, at) =>
    (holds ? fill : open)(
      `R${at}`,
      size ? `Size ${size}` : '',
      vectors.map(({ text }) => text),
    ),
  );
  return planeScript(zones, sections, settings);
}

/** Two to five overlapping shapes in a box of side `scale`, which is a random power of ten by default. */
export function randomGeometry(seed, engine, givenScale) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const scale = givenScale ?? 10 ** between(-6, 6);
  const at = (x, y) => [scale * x, scale * y];
  const round = (centre, radius, angle) => [
    centre[0] + radius * cos(angle),
    centre[1] + radius * sin(angle),
  ];
  const makers = [
    (centre, radius, turn) => disc(centre, radius, turn),
    (centre, radius, turn) => {
      const count = 3 + Math.floor(6 * random());
      return polygon(
        ...Array.from({ length: count }, (_, n) =>
          round(
            centre,
            radius * between(0.5, 1),
            turn + (2 * PI * (n + between(-0.2, 0.2))) / count,
          ),
        ),
      );
    },
    (centre, radius, turn) => {
      const [outer, inner] = [disc(centre, radius, turn), disc(centre, radius * between(0.3, 0.7))];
      return {
        vectors: [...outer.vectors, ...inner.vectors],
        holds: (point) => outer.holds(point) && !inner.holds(point),
      };
    },
    (centre, radius, turn) => {
      const rim = arc(centre, radius, turn, turn + between(0.4, 2.8));
      const wedge = polygon(centre, rim.start, rim.end);
      const side = ([x, y], [a, b]) =>
        (a - centre[0]) * (y - centre[1]) - (b - centre[1]) * (x - centre[0]);
      const holds = (point) =>
        disc(centre, radius).holds(point) && side(point, rim.start) > 0 && side(point, rim.end) < 0;
      return { vectors: [wedge.vectors[0], rim, wedge.vectors[2]], holds };
    },
    // These share sides with one another, and with the box.
    () =>
      rectangle(
        ...at(...[0, 0].map(() => Math.floor(3 * random()) / 5)),
        ...at(...[0, 0].map(() => (3 + Math.floor(3 * random())) / 5)),
      ),
    (centre, radius, turn) => ({
      vectors: [line(round(centre, radius, turn), round(centre, radius, turn + between(1, 5)))],
    }),
  ];
  const shapes = [rectangle(0, 0, scale, scale)];
  for (let count = 1 + Math.floor(4 * random()); count > 0; count--) {
    const radius = between(0.12, 0.3);
    const shape = makers[Math.floor(makers.length * random())](
      at(...[0, 0].map(() => between(radius + 0.02, 0.98 - radius))),
      scale * radius,
      between(0, 7),
    );
    const size =
      engine !== 'Structured' && random() < 0.3 ? scale * between(0.012, 0.04) : undefined;
    shapes.push({ ...shape, size, vectors: shape.vectors.toSorted(() => random() - 0.5) });
  }
  const cell = scale * (engine === 'Structured' ? 0.025 : 0.06);
  const border = scale * between(0.3, 0.7);
  const zones = [
    [`0 ${border} ${cell}`, `${border} ${scale} ${cell * between(0.7, 1.4)}`],
    `0 ${scale} ${cell}`,
  ];
  const type = ['Iso', 'Iso', 'Right', 'Glass 0.15\nSmooth 0'][Math.floor(4 * random())];
  return {
    shapes,
    cell,
    scale,
    script: scriptOf(
      zones,
      shapes,
      engine === 'Structured' ? `TriType ${type}` : `Engine ${engine}`,
    ),
  };
}
