// How the figures of a support, a point or a crack tip are named.
export type Metrics = Record<string, number>;

/** `wall` and `reactionX` give `wallReactionX`. */
export function prefixed(prefix: string, values: Readonly<Metrics>): Metrics {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      prefix + name[0].toUpperCase() + name.slice(1),
      value,
    ]),
  );
}

export function byAxis(name: string, axes: readonly number[], vector: readonly number[]): Metrics {
  return Object.fromEntries(axes.map((axis) => [name + 'XYZ'[axis], vector[axis]]));
}
