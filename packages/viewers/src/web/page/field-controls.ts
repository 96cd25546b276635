import type { Interval } from '../protocol.ts';
import { mirrorControls, sliceControls, surfaceControls } from './cut-controls.ts';
import {
  box,
  button,
  choose,
  labelled,
  numbers,
  section,
  slider,
  tick,
  type Child,
} from './dom.ts';
import type { FieldModel } from './field-model.ts';

const FIELD_LINES = 40;

export function fieldControls(model: FieldModel): Child[] {
  const { view, description } = model;
  const { dimension, isFlat } = description;
  const kinds = [
    button(dimension === 3 ? 'Slice' : '2D', () => model.showAs('slice'), Boolean(view.slice)),
    button('3D', () => model.showAs('surface'), Boolean(view.surface)),
  ];
  return [
    (dimension === 3 || (dimension === 2 && isFlat)) && box('row tabs', ...kinds),
    section('Quantity', ...quantityControls(model)),
    timeControls(model),
    view.slice && dimension > 1 && section('Slice', ...sliceControls(model, view.slice)),
    view.surface && section('Surfaces', ...surfaceControls(model, view.surface)),
    dimension > 1 && section('Overlays', ...overlayControls(model)),
    dimension > 1 && section('Symmetry', ...mirrorControls(model)),
  ];
}

function quantityControls(model: FieldModel): Child[] {
  const { view, description, field } = model;
  const options = description.quantities.map(({ name, label }) => [name, label] as const);
  const limits = numbers(
    view.limits,
    'automatic',
    [2],
    (ends) => void model.set({ limits: ends as Interval | undefined }),
  );
  const lock = (): void => void model.set({ limits: view.limits ? undefined : model.range }, true);
  return [
    labelled(
      'Show',
      choose(options, view.quantity, (quantity) => void model.setQuantity(quantity)),
    ),
    labelled(
      'Colours',
      choose(
        ['inferno', 'viridis', 'diverging'],
        field.colours,
        (colours) => void model.setField({ colours }),
      ),
    ),
    labelled('Limits', limits),
    box(
      'row',
      tick(
        'Log scale',
        view.scale === 'log',
        (isOn) => void model.set({ scale: isOn ? 'log' : undefined }),
      ),
      button(view.limits ? 'Free limits' : 'Hold limits', lock),
    ),
  ];
}

function timeControls(model: FieldModel): Child {
  const { series, hasPhase } = model.description;
  if (series.length < 2 && !hasPhase) return undefined;
  const time = slider(
    0,
    series.length - 1,
    1,
    series.indexOf(model.file),
    (at) => void model.setField({ file: series[at] }),
  );
  const phase = slider(0, 360, 5, model.view.phase ?? 0, (degrees) => void model.setPhase(degrees));
  model.onFrame = (): void => {
    time.value = String(series.indexOf(model.file));
    phase.value = String(model.view.phase ?? 0);
  };
  const play = (what: 'time' | 'phase'): Child =>
    button(model.playing === what ? 'Pause' : 'Play', () => void model.play(what));
  return section(
    'Time',
    series.length > 1 && box('row', labelled('Time', time), play('time')),
    hasPhase && box('row', labelled('Phase', phase), play('phase')),
  );
}

function overlayControls(model: FieldModel): Child[] {
  const { field, description, view } = model;
  const { vectors, quantities } = description;
  const isRegions = (view.quantity ?? quantities[0].name) === 'region';
  const factor = typeof field.deform === 'number' ? [field.deform] : undefined;
  const canDeform = vectors.some(({ name }) => name === 'displacement');
  return [
    tick(
      'Edges of elements',
      field.elements ?? isRegions,
      (elements) => void model.setField({ elements }),
    ),
    vectors.length > 0 &&
      box(
        'row',
        tick('Arrows', field.arrows, (arrows) => void model.setField({ arrows })),
        tick(
          'Field lines',
          Boolean(field.fieldLines),
          (isOn) => void model.setField({ fieldLines: isOn ? FIELD_LINES : undefined }),
        ),
      ),
    vectors.length > 1 &&
      labelled(
        'Vector',
        choose(
          vectors.map(({ name, label }) => [name, label] as const),
          field.vector,
          (vector) => void model.setField({ vector }),
        ),
      ),
    canDeform &&
      tick('Deformed', Boolean(field.deform), (deform) => void model.setField({ deform }, true)),
    canDeform &&
      Boolean(field.deform) &&
      labelled(
        'Factor',
        numbers(
          factor,
          'automatic',
          [1],
          (own) => void model.setField({ deform: own?.[0] ?? true }),
        ),
      ),
  ];
}
