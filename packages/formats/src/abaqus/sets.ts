import type { Group } from '@fieldline/mesh';
import { quote } from '@fieldline/script';
import { groupOf, type MeshBuilder } from '../meshes/builder.ts';
import type { Scanner } from '../meshes/scanner.ts';

interface Range {
  readonly first: number;
  readonly last: number;
  readonly step: number;
  readonly mark: number;
}

/** The named sets of nodes, or of elements. Letter case does not tell names apart. */
export class Sets {
  private readonly sets = new Map<string, { name: string; ranges: Set<Range> }>();
  private readonly kind: 'node' | 'element';
  private readonly scanner: Scanner;

  constructor(kind: 'node' | 'element', scanner: Scanner) {
    this.kind = kind;
    this.scanner = scanner;
  }

  open(name: string): Set<Range> {
    const set = this.sets.get(name.toUpperCase()) ?? { name, ranges: new Set<Range>() };
    this.sets.set(name.toUpperCase(), set);
    return set.ranges;
  }

  add(name: string, first: number, last = first, step = 1): void {
    if (last < first || step < 1) throw this.scanner.error('this is not a rising range');
    this.open(name).add({ first, last, step, mark: this.scanner.mark() });
  }

  /** `entry` is a number or an earlier set, perhaps with the name of the instance before it. */
  addEntry(name: string, entry: string): void {
    const bare = entry.replace(/^.*\./, '');
    const other = this.sets.get(entry.toUpperCase()) ?? this.sets.get(bare.toUpperCase());
    if (/^\d+$/.test(bare)) this.add(name, Number(bare));
    else if (other) for (const range of other.ranges) this.open(name).add(range);
    else throw this.scanner.error(`there is no ${this.kind} set ${quote(entry)} above`);
  }

  /** By name in capitals. A range may pass over numbers that are not used. */
  groups(builder: MeshBuilder): Map<string, Group> {
    const tags = this.kind === 'node' ? builder.nodeTags : builder.cellTags;
    const longest = 1e6 + 100 * (builder.points.length + builder.regions.length);
    const entries = [...this.sets].map(([key, { name, ranges }]) => {
      const members: number[] = [];
      for (const { first, last, step, mark } of ranges) {
        if ((last - first) / step > longest)
          throw this.scanner.error(
            `this range has far more numbers than there are ${this.kind}s`,
            undefined,
            mark,
          );
        if (first === last) builder.indexOf(this.kind, first, mark);
        for (let tag = first; tag <= last; tag += step) {
          const index = tags.find(tag);
          if (index !== undefined) members.push(index);
        }
      }
      return [key, groupOf(name, members)] as const;
    });
    return new Map(entries);
  }
}
