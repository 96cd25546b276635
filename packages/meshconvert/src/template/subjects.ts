// The element, side, material and axes that a template is at.
import { uprightsFirst } from '@fieldline/formats/meshes';
import { CELL_TYPES, nodesPerCell, shapeOf, type CellType } from '@fieldline/mesh';
import { InputError, type Place } from '@fieldline/script';
import { isSame } from './definitions.ts';
import type { State } from './state.ts';
import { integer, type Value } from './values.ts';

export function cellOf(state: State, place: Place): number {
  return state.model.cells[state.index('elems', place)];
}

export function typesOf(state: State, place: Place, shapes = state.shapes): CellType[] {
  const { cells } = state.model;
  state.spend(cells.length / 10, place);
  return Array.from(cells, (cell) => state.model.typeOf(cell)).filter((type) =>
    shapes.includes(CELL_TYPES[type][0]),
  );
}

export function materialOf(state: State, place: Place): number {
  if (state.frame('materials', 'elems')?.loop !== 'elems') return state.index('materials', place);
  const number = state.model.materialOf[cellOf(state, place)];
  if (number === 0) throw new InputError('this element has no material', place);
  return number - 1;
}

export function numbersAt(state: State, place: Place, order: readonly number[]): Value[] {
  const nodes = state.model.nodesOf(cellOf(state, place));
  return order.map((at) => integer(state.model.numberOf[nodes[at]] + 1));
}

const ORDERS = new Map<CellType, readonly number[]>();

export function orderOf(state: State, place: Place): readonly number[] {
  const type = state.model.typeOf(cellOf(state, place));
  const order = ORDERS.get(type) ?? uprightsFirst(type) ?? [...Array(nodesPerCell(type)).keys()];
  ORDERS.set(type, order);
  return order;
}

/** Round the edge, with the middle nodes between the corners. */
export function perimeterOf(state: State, place: Place): number[] {
  const type = state.model.typeOf(cellOf(state, place));
  const { corners, dimension } = shapeOf(type);
  const all = [...Array(nodesPerCell(type)).keys()];
  if (all.length === corners) return all;
  if (dimension === 3) throw new InputError('a quadratic solid has no inverted order', place);
  const rank = (at: number): number =>
    at < corners || at >= 2 * corners ? at : at - corners + 0.5;
  return all.sort((a, b) => rank(a) - rank(b));
}

export function sideOf(state: State, place: Place): readonly number[] {
  if (!state.frame('elems')) throw new InputError('this belongs in a *loop elems', place);
  return state.carrier(place).side ?? orderOf(state, place);
}

/** From 1; 0 stands for the global axes. */
export function axesOf(state: State, place: Place): number {
  const frame = state.frame('localaxes', 'nodes', 'elems');
  if (frame?.loop === 'localaxes') return frame.index + 1;
  const { fields } = state.carrier(place);
  return (
    1 +
    state.model.problem.axes.findIndex(({ name }) =>
      fields.some(({ value }) => isSame(String(value), name)),
    )
  );
}
