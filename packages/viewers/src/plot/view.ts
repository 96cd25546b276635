// The view file that `plot` takes: docs/formats/view.md.
import { InputError, quote, type Parameters, type Place, type Source } from '@fieldline/script';
import { validateYaml, YamlFile } from '@fieldline/script/yaml';
import type { ColourMapName } from './colours.ts';
import { VIEW_SCHEMA } from './view-schema.ts';

export type Interval = readonly [number, number];
export type AxisName = 'x' | 'y' | 'z';
export type Window = Partial<Record<AxisName, Interval>>;

export interface View {
  readonly title?: string;
  readonly size?: readonly [number, number];
  readonly quantity?: string;
  readonly configuration?: string;
  readonly limits?: Interval;
  readonly scale?: 'linear' | 'log';
  /** Degrees. */
  readonly phase?: number;
  readonly animate?: 'time' | 'phase';
  readonly span?: Interval;
  readonly labels?: readonly [string, string];
  readonly symbols?: boolean;
  readonly smooth?: number;
  readonly spectrum?: boolean;
  readonly slice?: SliceView;
  readonly surface?: SurfaceView;
  readonly traces?: readonly string[];
  readonly curves?: readonly CurveView[];
}

export interface Plane {
  readonly normal?: AxisName;
  readonly at?: number;
  readonly layer?: number;
}

/** What slices and surfaces have in common. */
export interface FieldView {
  readonly file: string;
  readonly window?: Window;
  readonly mirror?: Partial<Record<AxisName, number>>;
  readonly colours?: ColourMapName;
  readonly elements?: boolean;
  readonly deform?: boolean | number;
  readonly vector?: string;
  readonly arrows?: boolean;
  readonly fieldLines?: number | readonly (readonly number[])[];
}

export interface SliceView extends FieldView, Plane {
  readonly style?: 'filled' | 'lines' | 'numbered' | 'cells' | 'nodes';
  readonly contours?: string;
  readonly levels?: number | readonly number[];
  readonly grid?: boolean;
}

export interface CameraView {
  readonly azimuth?: number;
  readonly elevation?: number;
  readonly roll?: number;
  readonly zoom?: number;
  readonly centre?: readonly number[];
  readonly perspective?: boolean;
}

export interface SurfaceView extends FieldView {
  readonly regions?: readonly (string | number)[];
  readonly planes?: readonly Plane[];
  readonly isosurfaces?: { readonly quantity?: string; readonly values: readonly number[] };
  readonly raised?: boolean;
  readonly camera?: CameraView;
}

export interface CurveView {
  readonly file: string;
  readonly x?: string;
  readonly y?: string;
  readonly label?: string | number;
  readonly style?: 'line' | 'points';
}

type Path = readonly (string | number)[];

/** A view, and the place of any of its values. */
export interface PlacedView extends View {
  place(...path: Path): Place;
}

const KINDS = ['slice', 'surface', 'traces', 'curves'] as const;

const [FIELDS, CHARTS] = [KINDS.slice(0, 2), KINDS.slice(2)];
const ONLY_FOR: Readonly<Record<string, readonly string[]>> = {
  configuration: FIELDS,
  scale: FIELDS,
  phase: FIELDS,
  animate: FIELDS,
  span: CHARTS,
  labels: CHARTS,
  symbols: CHARTS,
  smooth: ['traces'],
  spectrum: ['traces'],
};

export function readView(source: Source, parameters: Parameters): PlacedView {
  const file = new YamlFile(source);
  file.expandParameters(parameters);
  const view = validateYaml<View>(file, VIEW_SCHEMA);
  const kinds = KINDS.filter((kind) => view[kind]);
  if (kinds.length !== 1) {
    const reason = `a view has one of ${KINDS.map((kind) => quote(kind)).join(', ')}`;
    throw new InputError(reason, file.place(kinds.slice(1, 2)));
  }
  const stray = Object.entries(ONLY_FOR).find(
    ([key, own]) => key in view && !own.includes(kinds[0]),
  );
  if (stray)
    throw new InputError(
      `${quote(stray[0])} goes with ${stray[1].join(' or ')}`,
      file.place([stray[0]], 'key'),
    );
  const normal = view.slice?.normal ?? 'z';
  if (view.slice?.window?.[normal]) {
    throw new InputError(
      `${normal} is normal to the plane, so the window cannot limit it`,
      file.place(['slice', 'window', normal], 'key'),
      'Choose the plane with "normal" and "at".',
    );
  }
  checkPlanes(view, file);
  const windows = Object.entries((view.slice ?? view.surface)?.window ?? {}).map(
    ([axis, ends]) => ({ ends, path: [kinds[0], 'window', axis] }),
  );
  for (const { ends, path } of [
    { ends: view.limits, path: ['limits'] },
    { ends: view.span, path: ['span'] },
    ...windows,
  ]) {
    if (!ends || ends[0] < ends[1]) continue;
    throw new InputError('the second value must be greater than the first', file.place(path));
  }
  if (view.scale === 'log' && view.limits && view.limits[0] <= 0)
    throw new InputError('the limits of a log scale must be positive', file.place(['limits']));
  const title = view.title === undefined ? undefined : String(view.title);
  return { ...view, title, place: (...path) => file.place(path) };
}

function checkPlanes({ slice, surface, quantity = 'region' }: View, file: YamlFile): void {
  const planes = slice ? [slice] : (surface?.planes ?? []);
  const twice = planes.findIndex(({ at, layer }) => at !== undefined && layer !== undefined);
  if (twice >= 0) {
    const path = slice ? ['slice'] : ['surface', 'planes', twice];
    throw new InputError(
      'a plane has "at" or "layer", not both',
      file.place([...path, 'layer'], 'key'),
    );
  }
  if (slice?.style === 'nodes' && (slice.deform || quantity.toLowerCase() !== 'region'))
    throw new InputError(
      'nodes show their regions, with no other quantity and no "deform"',
      file.place(['slice', 'style']),
    );
}
