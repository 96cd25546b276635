// The controls that choose where a field is shown: its plane, its surfaces and its mirrors.
import type { SliceView, SurfaceView } from '../protocol.ts';
import {
  box,
  button,
  choose,
  figures,
  labelled,
  numbers,
  slider,
  tick,
  type Child,
} from './dom.ts';
import type { FieldModel } from './field-model.ts';

const AXES = ['x', 'y', 'z'] as const;

type Plane = Pick<SliceView, 'normal' | 'at' | 'layer'>;

/** A structured mesh is stepped through by its layers of nodes, as planes or as the layers themselves. */
function planeControls(
  model: FieldModel,
  plane: Plane,
  set: (plane: Plane, isStructural: boolean) => void,
): Child[] {
  const { normal = 'z', at, layer } = plane;
  const { layers, box: bounds } = model.description;
  const axis = AXES.indexOf(normal);
  const [low, high] = bounds[axis];
  const stops =
    layers?.[axis] ?? Array.from({ length: 101 }, (_, n) => low + ((high - low) * n) / 100);
  const level = at ?? (low + high) / 2;
  const isLayer = layer !== undefined;
  const stop =
    layer ?? model.nearestLayer(plane) ?? Math.round((100 * (level - low)) / (high - low));
  const placed = (n: number, asLayer: boolean): Plane => ({
    normal,
    at: asLayer ? undefined : Number(stops[n].toPrecision(10)),
    layer: asLayer ? n : undefined,
  });
  const exact = numbers([layer ?? level], 'midway', [1], (entry) =>
    set(isLayer ? placed(entry?.[0] ?? stops.length >> 1, true) : { normal, at: entry?.[0] }, true),
  );
  const position = slider(0, stops.length - 1, 1, stop, (n) => {
    exact.value = isLayer ? String(n) : figures(stops[n], 6);
    set(placed(n, isLayer), false);
  });
  const turn = (name: Plane['normal']): void =>
    set(
      {
        normal: name,
        at: undefined,
        layer: isLayer ? model.nearestLayer({ normal: name }) : undefined,
      },
      true,
    );
  return [
    box('row tabs', ...AXES.map((name) => button(name, () => turn(name), name === normal))),
    labelled('Plane', position),
    labelled(isLayer ? 'Layer' : `${normal} =`, exact),
    layers &&
      tick('Follow the layer of nodes', isLayer, (isOn) =>
        set(placed(Number(position.value), isOn), true),
      ),
  ];
}

export function sliceControls(model: FieldModel, slice: SliceView): Child[] {
  const { description } = model;
  const styles = [
    ['filled', 'Filled contours'],
    ['lines', 'Contour lines'],
    ['numbered', 'Numbered lines'],
    ['cells', 'Elements'],
    ['nodes', 'Nodes by region'],
  ] as const;
  const others = description.quantities.map(({ name, label }) => [name, label] as const);
  const setPlane = (plane: Plane, isStructural: boolean): void =>
    void model.setField(
      { ...plane, ...(plane.normal !== (slice.normal ?? 'z') && { window: undefined }) },
      isStructural,
    );
  const levels = typeof slice.levels === 'number' ? undefined : slice.levels;
  return [
    ...(description.dimension === 3 ? planeControls(model, slice, setPlane) : []),
    labelled(
      'Style',
      choose(styles, slice.style, (style) => void model.setStyle(style)),
    ),
    labelled(
      'Lines of',
      choose(
        [['', 'automatic'], ['none', 'nothing'], ...others],
        slice.contours,
        (name) => void model.setField({ contours: name || undefined }),
      ),
    ),
    labelled(
      'Levels',
      numbers(levels, 'automatic', 'any', (own) => void model.setField({ levels: own })),
    ),
    box(
      'row',
      tick('Grid', slice.grid, (grid) => void model.setField({ grid })),
      button('Whole view', () => void model.setField({ window: undefined })),
    ),
  ];
}

export function surfaceControls(model: FieldModel, surface: SurfaceView): Child[] {
  const { dimension, isFlat, regions, box: bounds } = model.description;
  const hasCuts = Boolean(surface.planes?.length ?? surface.isosurfaces);
  const shown = regions
    .filter(
      ({ number, name }) =>
        surface.regions?.some((own) => own === number || own === name) ?? !hasCuts,
    )
    .map(({ number }) => number);
  const toggle = (number: number, isOn: boolean): void =>
    void model.setField(
      { regions: isOn ? [...shown, number] : shown.filter((own) => own !== number) },
      true,
    );
  const [plane] = surface.planes ?? [];
  const cut = (name: (typeof AXES)[number], axis: number): Child =>
    labelled(
      `Cut ${name}`,
      numbers(
        surface.window?.[name],
        bounds[axis].map((end) => figures(end, 4)).join(' '),
        [2],
        (ends) => void model.setField({ window: { ...model.field.window, [name]: ends } }),
      ),
    );
  const setValues = (values: number[] | undefined): void =>
    void model.setField({ isosurfaces: values && { ...surface.isosurfaces, values } }, true);
  const solids = (): Child[] => [
    tick(
      'Plane',
      Boolean(plane),
      (isOn) => void model.setField({ planes: isOn ? [{}] : undefined, raised: undefined }, true),
    ),
    ...(plane
      ? planeControls(
          model,
          plane,
          (own, isStructural) => void model.setField({ planes: [own] }, isStructural),
        )
      : []),
    labelled('Isosurfaces', numbers(surface.isosurfaces?.values, 'values', 'any', setValues)),
  ];
  return [
    box(
      'regions',
      ...regions.map(({ number, name }) =>
        tick(`${number} ${name}`, shown.includes(number), (isOn) => toggle(number, isOn)),
      ),
    ),
    ...(dimension === 3 ? solids() : []),
    ...AXES.slice(0, isFlat ? 2 : 3).map(cut),
    (isFlat || Boolean(plane)) &&
      tick('Raised by the quantity', surface.raised, (raised) => void model.setField({ raised })),
  ];
}

/** A model is symmetric about a side of its box, or about 0 beyond it. An opened view may add a choice. */
export function mirrorControls(model: FieldModel): Child[] {
  const { description, field, view } = model;
  const normal = view.slice && (view.slice.normal ?? 'z');
  return AXES.map((name, axis) => {
    const [low, high] = description.box[axis].map((end) => Number(end.toPrecision(10)));
    const level = field.mirror?.[name];
    const options = [...new Set([Math.min(0, low), low, high, level ?? low])].map(
      (own) => [String(own), `${name} = ${figures(own, 6)}`] as const,
    );
    const set = (text: string): void => {
      const mirror = { ...model.field.mirror, [name]: text ? Number(text) : undefined };
      void model.setField({
        mirror: Object.values(mirror).some((own) => own !== undefined) ? mirror : undefined,
      });
    };
    return (
      name !== normal &&
      low < high &&
      labelled(`Mirror ${name}`, choose([['', 'none'], ...options], String(level), set))
    );
  });
}
