// New mesh objects from old ones.
import {
  dot,
  extentOf,
  meshDimension,
  norm,
  pointAt,
  scale,
  subtract,
  unit,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import {
  choice,
  InputError,
  real,
  word,
  type Argument,
  type Place,
  type Token,
  type Values,
} from '@fieldline/script';
import { keepCells } from '../../edit/cells.ts';
import { crossingLines, levelSurface, regionFaces } from '../../edit/extract.ts';
import { joinMeshes } from '../../edit/join.ts';
import { withoutUnusedNodes } from '../../edit/nodes.ts';
import { weld } from '../../edit/weld.ts';
import { toLocal } from '../../geometry/coordinates.ts';
import { splitChecked } from '../../split/checked.ts';
import {
  command,
  form,
  materialNumbers,
  maybe,
  numberOf,
  OBJECT,
  oneOf,
  point,
  POINTS,
  three,
  type DeckCommand,
} from '../arguments.ts';
import { finishedMesh } from '../finish.ts';
import { isSame, MeshObject, type Deck } from '../state.ts';
import { normalOf } from '../surfaces.ts';

const OUT = word('out');
const ENDING = [POINTS, OUT, maybe(OBJECT)] as const;

/** Each gives a point of the plane, and its normal. */
export const PLANE_FORMS: Readonly<Record<string, Argument<Vector3[]>>> = {
  threepts: form([point('p1'), point('p2'), point('p3')], (points, place) => [
    points[0],
    normalOf(points, place),
  ]),
  ptnorm: form([point('p1'), point('normal')], (values) => [...values]),
  axes: form([three('x,y,z', real('an intercept'))], ([cuts]) => [
    [cuts[0], 0, 0],
    cuts.map((cut) => 1 / cut) as Vector3,
  ]),
  abcd: form([three('a,b,c', real('a coefficient')), real('d')], ([normal, d]) => [
    scale(normal, d / dot(normal, normal)),
    normal,
  ]),
};

/** A mesh object, split if need be. */
function simplicesFrom(
  deck: Deck,
  name: Token | undefined,
  dimension: number,
  place: Place,
): MeshObject {
  const source = deck.object(name);
  if (meshDimension(source.mesh) !== dimension)
    throw new InputError(
      `this needs a mesh of ${dimension === 3 ? 'solid cells' : 'surfaces'}`,
      name?.place ?? place,
    );
  return new MeshObject(splitChecked(source.mesh, 6, deck.job.warn, place), source);
}

function define(deck: Deck, out: Token, mesh: Mesh, like: MeshObject): void {
  if (mesh.cellRegion.length === 0)
    deck.job.warn('nothing is found, so this mesh object is empty', out.place);
  deck.define(deck.nameOf(out), new MeshObject(mesh, like));
}

function extraction<const Arguments extends readonly Argument<unknown>[]>(
  name: string,
  args: Arguments,
  summary: string,
  make: (deck: Deck, source: MeshObject, values: Values<Arguments>, place: Place) => Mesh,
): DeckCommand {
  return command({
    name: `extract/${name}`,
    args: [form(args, (values) => values), ...ENDING],
    summary,
    run(deck, [values, points, out, from], place) {
      const source = simplicesFrom(deck, from, 3, place);
      const members = points(deck.object(from));
      const { nodeGroups } = source.mesh;
      source.mesh = { ...source.mesh, nodeGroups: [{ name: '', members }, ...nodeGroups] };
      const whole = make(deck, source, values, place);
      const chosen = new Set(whole.nodeGroups[0].members);
      const isAll = members.length === deck.object(from).liveNodes().length;
      const part = keepCells(whole, (nodes) => isAll || nodes.every((node) => chosen.has(node)));
      define(
        deck,
        out,
        withoutUnusedNodes({ ...part, nodeGroups: part.nodeGroups.slice(1) }),
        source,
      );
    },
  });
}

/** Values that miss 0 only by round-off are 0. */
function levelOf(
  { mesh, count, interpolations }: MeshObject,
  valueAt: (node: number) => number,
  noise: number,
): Mesh {
  const values = new Float64Array(count).map((_, node) =>
    Math.abs(valueAt(node)) > noise ? valueAt(node) : 0,
  );
  return levelSurface(mesh, values, interpolations);
}

export const EXTRACTION_COMMANDS = [
  extraction(
    'plane',
    [oneOf(PLANE_FORMS)],
    'The triangles in which a plane cuts the cells, facing along its normal.',
    (deck, source, [[through, normal]], place) => {
      if (!(norm(normal) > 0 && norm(normal) < Infinity))
        throw new InputError('these values give no plane', place);
      const { points } = source.mesh;
      const heightOf = (node: number): number =>
        dot(subtract(toLocal(deck.frame, pointAt(points, node)), through), unit(normal));
      return levelOf(source, heightOf, 1e-12 * extentOf(points));
    },
  ),
  extraction(
    'isosurf',
    [word('field'), real('value')],
    'Those on which a field has a value, facing up its gradient.',
    (_, source, [field, value]) => {
      const { get } = source.attribute(field);
      // The field is cut where its own interpolation gives the value.
      const into = source.interpolations.get(field.text)?.into ?? Number;
      return levelOf(
        source,
        (node) => into(get(node)) - into(value),
        1e-14 * Math.abs(into(value)),
      );
    },
  ),
  extraction(
    'intrface',
    [word('material')],
    'The whole surface of a material, facing out; or with `-all-`, every interface.',
    (deck, { mesh }, [name]) => {
      if (isSame(name.text, '-all-')) return regionFaces(mesh, (own, beyond) => own < beyond);
      const material = numberOf(name, materialNumbers(deck), 'material');
      return regionFaces(mesh, (own) => own === material);
    },
  ),
  extraction(
    'intrfac2',
    [word('material'), word('material')],
    'The faces between two materials, facing out of the first.',
    (deck, { mesh }, names) => {
      const [first, second] = names.map((name) =>
        numberOf(name, materialNumbers(deck), 'material'),
      );
      return regionFaces(mesh, (own, beyond) => own === first && beyond === second);
    },
  ),
  command({
    name: 'intersect',
    args: [OUT, OBJECT, OBJECT],
    summary: 'The lines in which two surface meshes cross, with the fields of the first.',
    run(deck, [out, ...names], place) {
      const [first, second] = names.map((name) => simplicesFrom(deck, name, 2, place));
      define(deck, out, crossingLines(first.mesh, second.mesh, first.interpolations), first);
    },
  }),
  command({
    name: 'addmesh',
    args: [choice(['glue', 'merge']), OUT, OBJECT, OBJECT],
    summary: 'Two meshes as one. `glue` also joins their nodes that coincide.',
    run(deck, [kind, out, ...names]) {
      const [first, second] = names.map((name) => deck.object(name));
      const both = joinMeshes(
        finishedMesh(deck, first),
        finishedMesh(deck, second),
        (name) => first.defaults.get(name) ?? 0,
      );
      const tolerance = deck.geometry.statedTolerance ?? 1e-7 * extentOf(both.points);
      define(deck, out, kind === 'glue' ? weld(both, tolerance) : both, first);
    },
  }),
];
