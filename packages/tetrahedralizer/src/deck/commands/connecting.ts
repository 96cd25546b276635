// Making and changing the cells.
import { extentOf, firstCoincident, meshDimension, pointAt } from '@fieldline/mesh';
import {
  briefPoint,
  choice,
  counted,
  InputError,
  integer,
  word,
  type Place,
} from '@fieldline/script';
import { coloured, conformingMesh, signsOfNodes } from '../../delaunay/conform.ts';
import { flatPoints, SAME_POINT } from '../../delaunay/points.ts';
import { reconnect } from '../../delaunay/reconnect.ts';
import { volumeErrors } from '../../delaunay/shortfall.ts';
import { simplicesOf } from '../../edit/cells.ts';
import { subsetsOf } from '../../edit/complex.ts';
import { usedNodes } from '../../edit/nodes.ts';
import { isBetween, toLocal } from '../../geometry/coordinates.ts';
import { centreOf } from '../../geometry/simplex.ts';
import { splitChecked, type SplitKind } from '../../split/checked.ts';
import { command, materialNumbers, maybe, numberOf, OBJECT, point, POINTS } from '../arguments.ts';
import { markTypes, typeOf } from '../node-types.ts';
import { MeshObject, simplicialMesh, type Deck } from '../state.ts';
import { REFINE_COMMAND } from './refinement.ts';

async function search(deck: Deck, chosen: Int32Array, place: Place): Promise<void> {
  const { current, geometry, job } = deck;
  const { points } = current.mesh;
  const firsts = firstCoincident(
    points,
    Math.max(geometry.tolerance, SAME_POINT * extentOf(points)),
    chosen,
  );
  const live = new Set(chosen.filter((node) => firsts[node] === node));
  if (live.size < chosen.length)
    job.warn(
      `repeats of earlier points are left out: ${counted(chosen.length - live.size, 'point')}`,
      place,
    );
  const mesh = await conformingMesh(
    current.mesh,
    (node) => live.has(node),
    geometry,
    job.progress,
    current.interpolations,
  );
  if (mesh.cellRegion.length === 0)
    throw geometry.materials.size > 0
      ? new InputError('the points enclose no volume of any material', place)
      : flatPoints(place);
  const names = [...materialNumbers(deck)].map(([name, number]) => [number, name] as const);
  const present = new Set(mesh.cellRegion);
  for (const [, name] of names.filter(([number]) => !present.has(number)))
    job.warn(`no tetrahedron has the material ${name}; it needs points in it or on it`, place);
  current.mesh = { ...mesh, regionNames: new Map(names) };
  markTypes(deck, current);
  deck.volumeErrors.set(current, { errors: volumeErrors(mesh, geometry), place });
}

export const CONNECTING_COMMANDS = [
  command({
    name: 'setpts',
    args: [],
    summary: 'Gives each point its material and its type, and removes those outside all materials.',
    run(deck, _, place) {
      const { current, geometry } = deck;
      const { points, nodeRegion = [] as number[] } = current.mesh;
      const outside = current.liveNodes().filter((node) => {
        const signs = geometry.signsAt(pointAt(points, node));
        if (!signs.includes(0) && geometry.materialsAt(signs).length > 1)
          throw new InputError(
            `two materials hold the point ${briefPoint(pointAt(points, node))}`,
            place,
          );
        const inner = geometry.meetingAt(signs).materials.filter((material) => material > 0);
        nodeRegion[node] = inner[0] ?? 0;
        current.types[node] = typeOf(
          deck,
          signs,
          geometry.meetingAt(signs).materials[0] === 0,
          inner.length > 1,
        );
        return inner.length === 0;
      });
      current.remove(outside);
    },
  }),
  command({
    name: 'search',
    aliases: ['connect'],
    args: [maybe(integer('option', { min: 0, max: 4 })), maybe(POINTS)],
    summary:
      'Connects the points as Delaunay tetrahedra, with more on the borders of materials where needed. Options 2 and 3 add points to the mesh, and 4 does nothing.',
    run(deck, [option = 0, points], place) {
      const { current } = deck;
      const [chosen, isUsed] = [
        new Set(points?.(current) ?? current.liveNodes()),
        usedNodes(current.mesh),
      ];
      const nodes = current
        .liveNodes()
        .filter((node) => chosen.has(node) || (option >= 2 && isUsed[node]));
      return option === 4 ? undefined : search(deck, nodes, place);
    },
  }),
  command({
    name: 'settets',
    args: [maybe(word('material')), maybe(point('low')), maybe(point('high'))],
    summary:
      'Gives the tetrahedra their materials by `mregion`; or one to those with the centres of all their faces in a box.',
    run(deck, [material, low, high], place) {
      const { current, geometry } = deck;
      const mesh = simplicialMesh(current, place);
      if (material) {
        if (!low || !high) throw new InputError('a material needs the two corners of a box', place);
        const number = numberOf(material, materialNumbers(deck), 'material');
        const { nodes, regions } = simplicesOf(mesh, meshDimension(mesh));
        const width = meshDimension(mesh) + 1;
        const slack = 1e-9 * extentOf(mesh.points);
        regions.forEach((_, cell) => {
          const faces = subsetsOf([...nodes.subarray(width * cell, width * (cell + 1))], width - 1);
          const centres = faces.map((face) =>
            centreOf(face.map((node) => pointAt(mesh.points, node))),
          );
          if (
            centres.every((centre) =>
              isBetween('xyz', toLocal(deck.frame, centre), [low, high], slack),
            )
          )
            regions[cell] = number;
        });
      } else if (geometry.materials.size > 0) {
        current.mesh = coloured(mesh, geometry, signsOfNodes(mesh, geometry));
      }
      markTypes(deck, current);
    },
  }),
  command({
    name: 'hextotet',
    args: [maybe(choice(['6', '5', '24'])), maybe(word('out')), maybe(OBJECT)],
    summary: 'Splits the cells, as `--split` does.',
    run(deck, [kind = '6', out, from], place) {
      const source = deck.object(from);
      const mesh = splitChecked(source.mesh, Number(kind) as SplitKind, deck.job.warn, place);
      deck.define(deck.nameOf(out ?? from), new MeshObject(mesh, source));
    },
  }),
  command({
    name: 'recon',
    args: [maybe(choice(['yes', 'no'], { 1: 'yes', 0: 'no' }))],
    summary: 'Flips to Delaunay; unless `no`, it also adds points against negative couplings.',
    async run({ current, job }, [mayAdd], place) {
      const mesh = simplicialMesh(current, place);
      current.mesh = await reconnect(mesh, mayAdd !== 'no', job.progress, current.interpolations);
    },
  }),
  REFINE_COMMAND,
];
