// Naming sets of points, and setting their attributes.
import { extentOf, indicesWhere, pointAt, subtract, type Vector3 } from '@fieldline/mesh';
import { brief, rest, word, type Argument, type Token } from '@fieldline/script';
import { isBetween, toLocal, type System } from '../../geometry/coordinates.ts';
import type { Holds } from '../../geometry/geometry.ts';
import {
  command,
  form,
  materialNumbers,
  maybe,
  NAME,
  numberOf,
  oneOf,
  point,
  POINTS,
  psetOf,
  SYSTEM,
} from '../arguments.ts';
import { isSame, lookUp, NODE_TYPES, type Deck } from '../state.ts';

const ATTRIBUTE = word('attribute');

export function holding(deck: Deck, nodes: Int32Array, holds: Holds): Int32Array {
  const { points } = deck.current.mesh;
  return nodes.filter((node) => holds(deck.geometry.signsAt(pointAt(points, node))));
}

export function between(
  deck: Deck,
  nodes: Int32Array,
  system: System,
  corners: readonly Vector3[],
  centre: Vector3 = [0, 0, 0],
): Int32Array {
  const { points } = deck.current.mesh;
  const slack = 1e-9 * extentOf(points);
  return nodes.filter((node) =>
    isBetween(system, subtract(toLocal(deck.frame, pointAt(points, node)), centre), corners, slack),
  );
}

/** A number, a type of node or the name of a material. */
function valueOf(deck: Deck, token: Token): number {
  const names = new Map([...Object.entries(NODE_TYPES), ...materialNumbers(deck)]);
  return numberOf(token, names, 'number, node type or material');
}

function combined(
  accepts: (memberships: boolean[]) => boolean,
): Argument<(deck: Deck) => Int32Array> {
  return form([word('pset'), rest(word('pset'))], ([first, others]) => ({ current }) => {
    const sets = [first, ...others].map((name) => new Set(psetOf(current, name)));
    return indicesWhere(current.count, (node) => accepts(sets.map((set) => set.has(node))));
  });
}

/** Each gives the members; or nothing, to delete the set. */
export const SET_FORMS: Readonly<Record<string, Argument<(deck: Deck) => Int32Array | undefined>>> =
  {
    seq: form(
      [POINTS],
      ([points]) =>
        (deck) =>
          points(deck.current),
    ),
    union: combined((within) => within.includes(true)),
    inter: combined((within) => !within.includes(false)),
    not: combined(([first, ...others]) =>
      others.length > 0 ? first && !others.includes(true) : !first,
    ),
    zq: form([ATTRIBUTE, POINTS, word('value')], ([name, points, value]) => (deck) => {
      const [{ get }, wanted] = [deck.current.attribute(name), valueOf(deck, value)];
      return points(deck.current, true).filter((node) => get(node) === wanted);
    }),
    region: form([word('region'), POINTS], ([name, points]) => (deck) => {
      const { regions, materials } = deck.geometry;
      return holding(
        deck,
        points(deck.current),
        lookUp(new Map([...materials, ...regions]), name, 'region'),
      );
    }),
    geom: form(
      [SYSTEM, POINTS, point('low'), point('high'), maybe(point('centre'))],
      ([system, points, low, high, centre]) =>
        (deck) =>
          between(deck, points(deck.current), system, [low, high], centre),
    ),
    delete: form([], () => () => undefined),
  };

const SET_FORM = oneOf(SET_FORMS);

/** With the word `list`, nothing. */
const SET_OR_LIST: Argument<ReturnType<typeof SET_FORM.read> | undefined> = {
  syntax: SET_FORM.syntax,
  read: (cursor) =>
    isSame(cursor.peek()?.text ?? '', 'list') ? void cursor.take('') : SET_FORM.read(cursor),
};

export const SET_COMMANDS = [
  command({
    name: 'pset',
    args: [NAME, SET_OR_LIST],
    summary: 'Names a set of points, in one of the forms below. `list` lists the sets.',
    run(deck, [{ text: name }, membersOf]) {
      const { current, listing } = deck;
      const { nodeGroups } = current.mesh;
      if (!membersOf)
        return listing.table(nodeGroups.map((set) => [set.name, `${set.members.length} points`]));
      const members = membersOf(deck);
      const others = nodeGroups.filter((set) => !isSame(set.name, name));
      current.mesh = {
        ...current.mesh,
        nodeGroups: members ? [...others, { name, members }] : others,
      };
    },
  }),
  command({
    name: 'zq',
    args: [ATTRIBUTE, POINTS, maybe(word('value'))],
    summary:
      'Sets an attribute to a number, a material or a node type such as `dud`; or lists its values.',
    run(deck, [name, points, value]) {
      const { current, listing } = deck;
      const [{ get, set }, nodes] = [current.attribute(name), points(current, true)];
      if (!value)
        return listing.table(Array.from(nodes, (node) => [`${node + 1}`, brief(get(node), 9)]));
      const number = valueOf(deck, value);
      for (const node of nodes) set(node, number);
      current.remove([]);
    },
  }),
];
