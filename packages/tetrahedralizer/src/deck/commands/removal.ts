// Taking points and cells away.
import {
  distance,
  extentOf,
  firstCoincident,
  indicesWhere,
  meshDimension,
  pointAt,
  type Vector3,
} from '@fieldline/mesh';
import { choice, integer, real, word } from '@fieldline/script';
import { keepCells, simplicesOf } from '../../edit/cells.ts';
import { keepNodes, redirected, usedNodes } from '../../edit/nodes.ts';
import { measureOf } from '../../geometry/simplex.ts';
import {
  command,
  materialNumbers,
  maybe,
  numberOf,
  point,
  POINTS,
  SYSTEM,
  three,
} from '../arguments.ts';
import { RELATIONS } from '../regions.ts';
import { lookUp } from '../state.ts';
import { between, holding } from './sets.ts';

const FILTER_TOLERANCE = 5e-6;

export const REMOVAL_COMMANDS = [
  command({
    name: 'filter',
    args: [POINTS, maybe(real('tolerance', { min: 0 }))],
    summary:
      'Removes each point that is this near an earlier one, and joins their cells. Default: 5e-6, or 1e-4 of the size of a model if that is less.',
    run({ current }, [points, given]) {
      const { mesh } = current;
      const tolerance = given ?? Math.min(FILTER_TOLERANCE, 1e-4 * extentOf(mesh.points));
      const firsts = firstCoincident(mesh.points, tolerance, points(current));
      const joined = redirected(mesh, firsts);
      const least = meshDimension(joined) + 1;
      // A cell stays if it has corners enough, as a hexahedron that has become a prism.
      current.mesh = keepCells(
        joined,
        (nodes) => new Set(nodes).size >= Math.min(least, nodes.length),
      );
      current.remove(indicesWhere(firsts.length, (node) => firsts[node] !== node));
    },
  }),
  command({
    name: 'rm',
    args: [
      SYSTEM,
      POINTS,
      point('low'),
      point('high'),
      maybe(point('centre')),
      maybe(three('scales', real('a scale'))),
    ],
    summary: 'Removes the points between two corners, each multiplied by the scales.',
    run(deck, [system, points, low, high, centre, scales]) {
      const corners = [low, high].map(
        (corner) => corner.map((value, at) => value * (scales?.[at] ?? 1)) as Vector3,
      );
      deck.current.remove(between(deck, points(deck.current), system, corners, centre));
    },
  }),
  command({
    name: 'rmmat',
    args: [word('material')],
    summary: 'Removes the cells of a material, and its points that no other cell has.',
    run(deck, [material]) {
      const [{ current }, number] = [deck, numberOf(material, materialNumbers(deck), 'material')];
      const { cellRegion, nodeRegion } = current.mesh;
      const wasUsed = usedNodes(current.mesh);
      current.mesh = keepCells(current.mesh, (_, cell) => cellRegion[cell] !== number);
      const isUsed = usedNodes(current.mesh);
      current.remove(
        current
          .liveNodes()
          .filter((node) => !isUsed[node] && (wasUsed[node] || nodeRegion?.[node] === number)),
      );
    },
  }),
  command({
    name: 'rmregion',
    args: [word('region')],
    summary: 'Removes the points in a region.',
    run: (deck, [name]) =>
      deck.current.remove(
        holding(deck, deck.current.liveNodes(), lookUp(deck.geometry.regions, name, 'region')),
      ),
  }),
  command({
    name: 'rmsurf',
    args: [word('surface'), choice(['lt', 'le', 'eq'])],
    summary: 'Removes the points inside a surface, inside and on it, or on it.',
    run(deck, [name, relation]) {
      const holds = RELATIONS[relation](lookUp(deck.geometry.surfaces, name, 'surface'));
      deck.current.remove(holding(deck, deck.current.liveNodes(), holds));
    },
  }),
  command({
    name: 'rmsphere',
    args: [real('inner'), real('outer'), point('centre')],
    summary: 'Removes the points between two radii.',
    run(deck, [inner, outer, centre]) {
      const { current } = deck;
      const isWithin = (radius: number): boolean =>
        radius >= inner * (1 - 1e-9) && radius <= outer * (1 + 1e-9);
      const radiusOf = (node: number): number =>
        distance(pointAt(current.mesh.points, node), deck.world(centre));
      current.remove(current.liveNodes().filter((node) => isWithin(radiusOf(node))));
    },
  }),
  command({
    name: 'rmpoint',
    aliases: ['rmpoints'],
    args: [POINTS, maybe(integer('levels', { min: 0, max: 100 })), maybe(integer('option'))],
    summary: 'Removes points, and so many levels of their neighbours. `option` has no effect.',
    run({ current }, [points, levels = 0]) {
      const gone = new Set(points(current));
      for (let level = 0; level < levels; level++) {
        const near = keepCells(current.mesh, (nodes) => nodes.some((node) => gone.has(node)));
        usedNodes(near).forEach((isNear, node) => isNear && gone.add(node));
      }
      current.remove(gone);
    },
  }),
  command({
    name: 'rmpoint/remove',
    aliases: ['rmpoint/compress'],
    args: [],
    summary: 'Closes up the numbers of the points that are left.',
    run({ current }) {
      current.mesh = keepNodes(current.mesh, (node) => current.isLive(node));
      current.latest = new Int32Array();
    },
  }),
  command({
    name: 'rmpoint/womesh',
    args: [],
    summary: 'Removes the points that no cell has.',
    run({ current }) {
      const isUsed = usedNodes(current.mesh);
      current.remove(current.liveNodes().filter((node) => !isUsed[node]));
    },
  }),
  command({
    name: 'rmpoint/zerotets',
    args: [maybe(real('volume', { min: 0 }))],
    summary: 'Removes the tetrahedra of this volume or less. Default: 1e-15 of the size cubed.',
    run({ current }, [given]) {
      const { mesh } = current;
      const least = given ?? 1e-15 * extentOf(mesh.points) ** 3;
      const { nodes, first } = simplicesOf(mesh, 3);
      current.mesh = keepCells(
        mesh,
        (own, cell) =>
          cell < first ||
          cell >= first + nodes.length / 4 ||
          measureOf(Array.from(own, (node) => pointAt(mesh.points, node))) > least,
      );
    },
  }),
];
