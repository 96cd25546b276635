// Gmsh numbers its physical groups within each dimension, and they may overlap.
import type { Group, Mesh } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import { groupOf } from '../meshes/builder.ts';

interface Physical {
  readonly dimension: number;
  readonly tag: number;
  name?: string;
  readonly cells: number[];
}

export class Physicals {
  private readonly all = new Map<number, Physical>();
  /** The first group of each cell that has any. */
  private readonly firsts: (Physical | undefined)[] = [];

  get(dimension: number, tag: number): Physical {
    const key = 4 * Math.abs(tag) + dimension;
    let physical = this.all.get(key);
    if (!physical) this.all.set(key, (physical = { dimension, tag: Math.abs(tag), cells: [] }));
    return physical;
  }

  /** Cells must come in order. Tag 0 is no group. */
  join(cell: number, dimension: number, tag: number): void {
    if (tag === 0) return;
    const physical = this.get(dimension, tag);
    physical.cells.push(cell);
    while (this.firsts.length < cell) this.firsts.push(undefined);
    this.firsts[cell] ??= physical;
  }

  /** A cell's first group is its region. A group that is not wholly a region becomes a cell group too. */
  parts(cells: number, warn: Warn): Pick<Mesh, 'cellRegion' | 'regionNames' | 'cellGroups'> {
    const cellRegion = new Int32Array(cells);
    const names = new Map<number, string | undefined>();
    const groups = new Map<string, number[]>();
    const physicals = [...this.all.values()].toSorted(
      (a, b) => b.dimension - a.dimension || a.tag - b.tag,
    );
    let highest = physicals.reduce((most, { tag }) => Math.max(most, tag), 0);
    for (const physical of physicals) {
      const { dimension, tag, name } = physical;
      const own = physical.cells.filter((cell) => this.firsts[cell] === physical);
      if (own.length < physical.cells.length || own.length === 0) {
        const label = name ?? `physical ${tag}`;
        groups.set(label, [...(groups.get(label) ?? []), ...physical.cells]);
      }
      if (own.length === 0) continue;
      const region = names.has(tag) && names.get(tag) !== name ? ++highest : tag;
      if (region !== tag) {
        const which = `physical group ${tag}${name ? ` (${quote(name)})` : ''} of dimension ${dimension}`;
        warn(`${which} becomes region ${region}, as a group of a higher dimension has its number`);
      }
      names.set(region, name);
      for (const cell of own) cellRegion[cell] = region;
    }
    const named = [...names].filter((entry): entry is [number, string] => Boolean(entry[1]));
    const cellGroups: Group[] = [...groups].map(([name, members]) => groupOf(name, members));
    return { cellRegion, regionNames: new Map(named), cellGroups };
  }
}
