// Gmsh gives groups to entities, not to elements, so cells that share all their groups make one.
import { blockRanges, shapeOf, type CellBlock, type Group, type Mesh } from '@fieldline/mesh';

export interface Entity {
  readonly dimension: number;
  readonly tag: number;
  /** The region first, if there is one. */
  readonly physicals: readonly number[];
}

/** The cells of one block, counted from its first, that are in one entity. */
export interface Run {
  readonly entity: Entity;
  readonly block: CellBlock & { readonly first: number };
  readonly cells: number[];
}

export interface Layout {
  readonly entities: readonly Entity[];
  readonly runs: readonly Run[];
  readonly names: ReadonlyMap<number, string>;
}

/** `groups` become physical groups, numbered on from the highest region. */
export function layoutOf(mesh: Mesh, groups: readonly Group[]): Layout {
  const { cellRegion } = mesh;
  const names = new Map(mesh.regionNames);
  const highest = cellRegion.reduce(
    (a, b) => Math.max(a, b),
    [...names.keys()].reduce((a, b) => Math.max(a, b), 0),
  );
  // Each distinct list of physical tags is a class. A group splits the classes that it cuts.
  const classes: number[][] = [[]];
  const classOf = new Int32Array(cellRegion.length);
  const splits = new Map<number, number>();
  const join = (cell: number, key: number, physical: number): void => {
    if (!splits.has(key)) splits.set(key, classes.push([...classes[classOf[cell]], physical]) - 1);
    classOf[cell] = splits.get(key) ?? 0;
  };
  cellRegion.forEach((region, cell) => region > 0 && join(cell, region, region));
  groups.forEach(({ name, members }, at) => {
    splits.clear();
    names.set(highest + 1 + at, name);
    for (const cell of members) join(cell, classOf[cell], highest + 1 + at);
  });
  const entities = new Map<number, Entity>();
  const counts = [0, 0, 0, 0];
  const runs = blockRanges(mesh.blocks).flatMap((block) => {
    const { dimension } = shapeOf(block.type);
    const ofBlock = new Map<number, Run>();
    for (let cell = 0; cell < block.count; cell++) {
      const kind = classOf[block.first + cell];
      // A point entity holds one node.
      const key = dimension === 0 ? -1 - block.first - cell : 4 * kind + dimension;
      if (ofBlock.get(key)?.cells.push(cell)) continue;
      const entity = entities.get(key) ?? {
        dimension,
        tag: ++counts[dimension],
        physicals: classes[kind],
      };
      entities.set(key, entity);
      ofBlock.set(key, { entity, block, cells: [cell] });
    }
    return [...ofBlock.values()];
  });
  return {
    entities: [...entities.values()].toSorted((a, b) => a.dimension - b.dimension),
    runs,
    names,
  };
}
