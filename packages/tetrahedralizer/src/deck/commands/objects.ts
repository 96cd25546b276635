// The cmo commands.
import { totalCells } from '@fieldline/mesh';
import {
  choice,
  InputError,
  parseNumber,
  quote,
  real,
  rest,
  word,
  type Token,
  type Warn,
} from '@fieldline/script';
import { withCells } from '../../edit/cells.ts';
import { INTERPOLATIONS, pickNodes, type Interpolation } from '../../edit/nodes.ts';
import { command, maybe, NAME, OBJECT } from '../arguments.ts';
import { isSame, lookUp, MeshObject } from '../state.ts';

const ATTRIBUTE = word('attribute');
const ANY = rest(word('value'));
/** Those that have no blend of their own are linear. */
const BLENDS = ['linear', 'log', 'asinh', 'user', 'copy', 'constant', 'sequence', 'max', 'min'];

function setBlend(object: MeshObject, name: string, { text, place }: Token, warn: Warn): void {
  const known: Partial<Record<string, Interpolation>> = INTERPOLATIONS;
  const kind = BLENDS.find((one) => isSame(one, text));
  if (!kind)
    throw new InputError(`the interpolation is linear, log or asinh, not ${quote(text)}`, place);
  if (!known[kind] && kind !== 'user') warn(`${kind} is taken as linear`, place);
  object.interpolations.set(name, known[kind] ?? INTERPOLATIONS.linear);
}

function fieldName({ mesh }: MeshObject, name: Token): string {
  return lookUp(
    new Map(mesh.nodeFields.slice(1).map((field) => [field.name, field.name])),
    name,
    'attribute',
  );
}

export const OBJECT_COMMANDS = [
  command({
    name: 'cmo/create',
    aliases: ['cmo/select'],
    args: [NAME, ANY],
    summary:
      'Makes a mesh object the current one, new if need be. Its counts and type follow from its content.',
    run(deck, [token]) {
      const name = deck.nameOf(token);
      deck.define(name, deck.objects.get(name) ?? deck.create(name));
    },
  }),
  ...(['copy', 'move', 'derive'] as const).map((action) =>
    command({
      name: `cmo/${action}`,
      args: [NAME, maybe(OBJECT)],
      summary: {
        copy: 'Copies an object.',
        move: 'Renames an object.',
        derive: 'A new object with the attributes of another, but no points.',
      }[action],
      run(deck, [name, from]) {
        const [source, oldName, newName] = [
          deck.object(from),
          deck.nameOf(from),
          deck.nameOf(name),
        ];
        if (oldName === newName) return;
        const isEmpty = action === 'derive' || newName === '-default-';
        const mesh = isEmpty
          ? { ...pickNodes(withCells(source.mesh, []), new Int32Array()), nodeGroups: [] }
          : source.mesh;
        if (action === 'move' && oldName !== '-default-') deck.objects.delete(oldName);
        deck.define(newName, new MeshObject(mesh, source));
      },
    }),
  ),
  command({
    name: 'cmo/release',
    aliases: ['cmo/delete'],
    args: [OBJECT],
    summary: 'Deletes an object.',
    run(deck, [name]) {
      deck.object(name);
      if (deck.nameOf(name) !== '-default-') deck.objects.delete(deck.nameOf(name));
      if (!deck.objects.has(deck.currentName))
        deck.currentName = [...deck.objects.keys()].slice(1).at(-1) ?? '3dmesh';
    },
  }),
  command({
    name: 'cmo/addatt',
    args: [
      maybe(OBJECT),
      ATTRIBUTE,
      maybe(choice(['VDOUBLE', 'VINT'])),
      maybe(choice(['scalar'])),
      maybe(choice(['nnodes'])),
      maybe(word('interpolation')),
      maybe(choice(['permanent', 'temporary'])),
      maybe(word('io')),
      maybe(real('value')),
    ],
    summary:
      'Adds a field on the nodes, blended as `linear` (the default), `log` or `asinh`. Every field is written.',
    run(deck, [of, { text: name, place }, type, , , blend, persistence, , value = 0]) {
      const object = deck.object(of);
      const { mesh } = object;
      if (
        /^([xyz](ic)?|i(mt|tp)1?|region)$/i.test(name) ||
        mesh.nodeFields.some((field) => isSame(field.name, name))
      )
        throw new InputError(`there is already an attribute ${quote(name)}`, place);
      const values = new (type === 'VINT' ? Int32Array : Float64Array)(object.count).fill(value);
      object.mesh = { ...mesh, nodeFields: [...mesh.nodeFields, { name, components: 1, values }] };
      object.defaults.set(name, value);
      if (blend) setBlend(object, name, blend, deck.job.warn);
      if (persistence === 'permanent') object.permanent.add(name);
    },
  }),
  command({
    name: 'cmo/modatt',
    args: [
      maybe(OBJECT),
      ATTRIBUTE,
      choice(['interpolation', 'value', 'persistence', 'name', 'io'], {
        interp: 'interpolation',
        ioflag: 'io',
        default: 'value',
        length: 'io',
      }),
      word('setting'),
    ],
    summary: 'Changes one of those settings. The value is that of new points.',
    run(deck, [of, attribute, what, setting]) {
      const object = deck.object(of);
      const name = fieldName(object, attribute);
      if (what === 'interpolation') setBlend(object, name, setting, deck.job.warn);
      if (what === 'persistence')
        object.permanent[isSame(setting.text, 'permanent') ? 'add' : 'delete'](name);
      if (what === 'value') {
        const value = parseNumber(setting.text);
        if (value === undefined)
          throw new InputError(`${quote(setting.text)} is not a number`, setting.place);
        object.defaults.set(name, value);
      }
      if (what !== 'name') return;
      const { mesh, defaults, interpolations, permanent } = object;
      if (mesh.nodeFields.some((field) => field.name === setting.text))
        throw new InputError(`there is already an attribute ${quote(setting.text)}`, setting.place);
      defaults.set(setting.text, defaults.get(name) ?? 0);
      interpolations.set(setting.text, interpolations.get(name) ?? INTERPOLATIONS.linear);
      if (permanent.delete(name)) permanent.add(setting.text);
      object.mesh = {
        ...mesh,
        nodeFields: mesh.nodeFields.map((field) =>
          field.name === name ? { ...field, name: setting.text } : field,
        ),
      };
    },
  }),
  command({
    name: 'cmo/delatt',
    args: [maybe(OBJECT), ATTRIBUTE],
    summary: 'Deletes a field that is not permanent, or with `-all-` every such field.',
    run(deck, [of, attribute]) {
      const object = deck.object(of);
      const name = isSame(attribute.text, '-all-') ? undefined : fieldName(object, attribute);
      if (name && object.permanent.has(name))
        deck.job.warn(`${name} is permanent, and stays`, attribute.place);
      const nodeFields = object.mesh.nodeFields.filter(
        (field, at) =>
          at === 0 || object.permanent.has(field.name) || field.name !== (name ?? field.name),
      );
      object.mesh = { ...object.mesh, nodeFields };
    },
  }),
  command({
    name: 'cmo/status',
    aliases: ['cmo/list', 'cmo/length', 'cmo/verify'],
    args: [ANY],
    summary: 'Puts the objects, their sizes and their fields in the listing.',
    run({ objects, listing, currentName }) {
      const rows = [...objects]
        .slice(1)
        .map(([name, { mesh, count }]) => [
          name === currentName ? `${name} (current)` : name,
          `${count}`,
          `${totalCells(mesh.blocks)}`,
          mesh.nodeFields.map((field) => field.name).join(' '),
        ]);
      listing.table([['Object', 'Points', 'Cells', 'Fields'], ...rows]);
    },
  }),
  command({
    name: 'memory',
    aliases: ['cmo/memory', 'cmo/newlen', 'cmo/compress', 'log', 'help'],
    args: [ANY],
    summary: 'Accepted, with no effect.',
    run() {},
  }),
];
