import { subtract } from '@fieldline/mesh';
import { choice, InputError, positive, quote, word, type Token } from '@fieldline/script';
import { axesAlong, WORLD } from '../../geometry/coordinates.ts';
import { command, maybe, NAME, oneOf, point } from '../arguments.ts';
import { DEFINITION } from '../regions.ts';
import { isSame } from '../state.ts';
import { normalOf, SHAPES } from '../surfaces.ts';

function fresh(known: ReadonlyMap<string, unknown>, { text, place }: Token): string {
  if (![...known.keys()].some((name) => isSame(name, text))) return text;
  throw new InputError(`${quote(text)} is already defined`, place);
}

export const GEOMETRY_COMMANDS = [
  command({
    name: 'surface',
    args: [
      NAME,
      choice(['reflect', 'free', 'intrface'], { intrcons: 'intrface', interface: 'intrface' }),
      { ...oneOf(SHAPES), syntax: 'shape...' },
    ],
    summary: 'A surface, of one of the shapes below.',
    run(deck, [name, kind, shape]) {
      const { patches, anchors } = shape(deck);
      deck.geometry.addSurface(
        fresh(deck.geometry.surfaces, name),
        kind === 'free',
        patches,
        anchors,
      );
    },
  }),
  command({
    name: 'region',
    args: [NAME, DEFINITION],
    summary:
      'A part of space: `lt`, `le`, `gt`, `ge` or `eq` and a surface, or an earlier region, joined by `not`, `and`, `or` and brackets.',
    run: ({ geometry }, [name, term]) =>
      geometry.regions.set(fresh(geometry.regions, name), term(geometry)),
  }),
  command({
    name: 'mregion',
    args: [NAME, DEFINITION],
    summary: 'A material, defined likewise. They are numbered from 1, and all else is outside.',
    run: ({ geometry }, [name, term]) =>
      geometry.addMaterial(fresh(geometry.materials, name), term(geometry)),
  }),
  command({
    name: 'coordsys/define',
    args: [point('origin'), point('inXZ'), point('onZ')],
    summary: 'Later positions are in this frame, which is given in the normal one.',
    run(deck, [origin, inXZ, onZ], place) {
      normalOf([origin, inXZ, onZ], place);
      const [z, x, y] = axesAlong(subtract(onZ, origin), subtract(inXZ, origin));
      deck.frame = { origin, axes: [x, y, z] };
    },
  }),
  command({
    name: 'coordsys',
    args: [choice(['normal', 'save', 'restore'])],
    summary: 'Returns to the normal frame, keeps the present one, or brings that back.',
    run(deck, [action]) {
      if (action === 'save') deck.savedFrame = deck.frame;
      else deck.frame = action === 'normal' ? WORLD : deck.savedFrame;
    },
  }),
  command({
    name: 'assign',
    args: [
      maybe(word('category')),
      maybe(word('column')),
      choice(['epsilonl']),
      positive('length'),
    ],
    summary: 'A point this near a surface is on it. Default: 1e-7 of the size of the surfaces.',
    run: ({ geometry }, [, , , length]) => (geometry.statedTolerance = length),
  }),
];
