import type { Field, Mesh } from '@fieldline/mesh';
import { counted, quote, type Warn } from '@fieldline/script';
import type { MeshBuilder } from './builder.ts';
import type { Series } from './format.ts';
import { partsOfArrays } from './label-arrays.ts';
import type { Scanner } from './scanner.ts';

export type Holder = 'node' | 'element';

interface Table extends Field {
  readonly holder: Holder;
  readonly isGiven: Uint8Array;
}

/** Gathers fields that a file gives row by row, in pieces, and for one step or many. */
export class StepTables {
  private readonly steps = new Map<number, { time?: number; tables: Map<string, Table> }>();
  private readonly builder: MeshBuilder;
  private readonly scanner: Scanner;

  constructor(builder: MeshBuilder, scanner: Scanner) {
    this.builder = builder;
    this.scanner = scanner;
  }

  /** Gives a function that stores the values of one tagged node or element. */
  open(
    { step, time }: { step: number; time?: number },
    holder: Holder,
    name: string,
    components: number,
  ): (tag: number, row: ArrayLike<number>) => void {
    const { builder, scanner } = this;
    const rows = holder === 'node' ? builder.points.length / 3 : builder.regions.length;
    const state = this.steps.get(step) ?? { time, tables: new Map<string, Table>() };
    this.steps.set(step, state);
    state.time ??= time;
    if (!(components >= 1 && components <= 81))
      throw scanner.error(`${quote(name)} cannot have ${components} components`);
    const table = state.tables.get(holder + name) ?? {
      holder,
      name,
      components,
      values: new Float64Array(rows * components).fill(NaN),
      isGiven: new Uint8Array(rows),
    };
    if (table.components !== components)
      throw scanner.error(`${quote(name)} had ${counted(table.components, 'component')} before`);
    state.tables.set(holder + name, table);
    return (tag, row) => {
      const index = (holder === 'node' ? builder.nodeTags : builder.cellTags).find(tag);
      if (index === undefined || index >= table.isGiven.length)
        throw scanner.error(
          `${quote(name)} has a value for ${holder} ${tag}, which is not defined`,
        );
      table.values.set(row, components * index);
      table.isGiven[index] = 1;
    };
  }

  /** One mesh a step, each with `parts`. */
  series(parts: Partial<Mesh>, warn: Warn): Series {
    if (this.steps.size === 0) this.steps.set(0, { tables: new Map() });
    const states = [...this.steps].toSorted(([a], [b]) => a - b);
    return states.map(([, { time, tables }]) => () => {
      const fieldsOn = (wanted: Holder): Field[] =>
        [...tables.values()].flatMap(({ holder, isGiven, ...field }) => {
          if (holder !== wanted) return [];
          const missing = isGiven.reduce((sum, given) => sum + 1 - given, 0);
          const lack = `${quote(field.name)} has no value for ${counted(missing, holder)}: NaN stands there`;
          if (missing > 0) warn(lack, { file: this.scanner.file });
          return [field];
        });
      const arrays = partsOfArrays(fieldsOn('node'), fieldsOn('element'));
      const cellGroups = [...(parts.cellGroups ?? []), ...arrays.cellGroups];
      const isStatic = states.length === 1 && time === 0;
      return this.builder.finish({
        ...parts,
        ...arrays,
        cellGroups,
        time: isStatic ? undefined : time,
      });
    });
  }
}
