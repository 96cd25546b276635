// The view file that `plot` takes: docs/formats/view.md.
import { InputError, type Parameters, type Place, type Source } from '@fieldline/script';
import { validateYaml, YamlFile, type Schema } from '@fieldline/script/yaml';
import { COLOUR_MAPS, type ColourMapName } from './colours.ts';

export type Interval = readonly [number, number];

export interface View {
  readonly title?: string;
  readonly size?: readonly [number, number];
  readonly quantity?: string;
  readonly limits?: Interval;
  readonly slice?: SliceView;
  readonly traces?: readonly string[];
}

export interface SliceView {
  readonly file: string;
  readonly normal?: 'x' | 'y' | 'z';
  readonly at?: number;
  readonly window?: Partial<Record<'x' | 'y' | 'z', Interval>>;
  readonly colours?: ColourMapName;
  readonly elements?: boolean;
}

/** A view, and the place of any of its values. */
export interface PlacedView extends View {
  place(...path: (string | number)[]): Place;
}

function interval(description: string): Schema {
  return { description, type: 'array', items: { type: 'number' }, minItems: 2, maxItems: 2 };
}

export const VIEW_SCHEMA: Schema = {
  title: 'Fieldline view',
  type: 'object',
  additionalProperties: false,
  required: ['version'],
  properties: {
    version: { description: 'The version of this format; write "version: 1".', const: 1 },
    params: { description: 'Defaults for ${name}.', type: 'object' },
    title: { description: 'Replaces the title made from the data.', type: ['string', 'number'] },
    size: {
      description: 'Width and height in pixels.',
      type: 'array',
      items: { type: 'integer', minimum: 300, maximum: 6000 },
      minItems: 2,
      maxItems: 2,
    },
    quantity: { description: 'What to draw; by default the first in the file.', type: 'string' },
    limits: interval('The ends of the colour bar, or of the vertical axis of traces.'),
    slice: {
      description: 'A plane through a solution or a mesh.',
      type: 'object',
      additionalProperties: false,
      required: ['file'],
      properties: {
        file: { description: 'The data file or mesh.', type: 'string' },
        normal: { description: 'The axis normal to the plane. Default: z.', enum: ['x', 'y', 'z'] },
        at: { description: 'Where on that axis, in mesh units. Default: midway.', type: 'number' },
        window: {
          description: 'The part of the plane to show, in mesh units.',
          type: 'object',
          additionalProperties: false,
          properties: Object.fromEntries(
            ['x', 'y', 'z'].map((axis) => [axis, interval('From, to.')]),
          ),
        },
        colours: { description: 'The colour map.', enum: Object.keys(COLOUR_MAPS) },
        elements: { description: 'Whether to draw the edges of elements.', type: 'boolean' },
      },
    },
    traces: {
      description: 'Probe files, drawn against time.',
      type: 'array',
      items: { type: 'string' },
      minItems: 1,
      maxItems: 20,
    },
  },
};

export function readView(source: Source, parameters: Parameters): PlacedView {
  const file = new YamlFile(source);
  file.expandParameters(parameters);
  const view = validateYaml<View>(file, VIEW_SCHEMA);
  if (!view.slice === !view.traces) {
    throw new InputError(
      'a view has either "slice" or "traces"',
      file.place(view.slice ? ['traces'] : []),
    );
  }
  const normal = view.slice?.normal ?? 'z';
  if (view.slice?.window?.[normal]) {
    throw new InputError(
      `${normal} is normal to the plane, so the window cannot limit it`,
      file.place(['slice', 'window', normal], 'key'),
      'Choose the plane with "normal" and "at".',
    );
  }
  const windows = Object.entries(view.slice?.window ?? {}).map(([axis, ends]) => ({
    ends,
    path: ['slice', 'window', axis],
  }));
  for (const { ends, path } of [{ ends: view.limits, path: ['limits'] }, ...windows]) {
    if (!ends || ends[0] < ends[1]) continue;
    throw new InputError('the second value must be greater than the first', file.place(path));
  }
  const title = view.title === undefined ? undefined : String(view.title);
  return { ...view, title, place: (...path) => file.place(path) };
}
