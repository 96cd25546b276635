import type {
  FieldDescription,
  FieldView,
  Interval,
  SliceView,
  SurfaceView,
  View,
} from '../protocol.ts';

/** Milliseconds that a frame shows at least. */
const FRAME = 120;
const PHASE_STEP = 15;

/** The view that a field panel shows, and the ways to change it. */
export class FieldModel {
  description: FieldDescription;
  view: View;
  /** Of what was last drawn. */
  range: Interval = [0, 1];
  playing: 'time' | 'phase' | undefined;
  /** `isStructural`: whether the controls must be laid out again. Resolves once the view is drawn. */
  onChange: (isStructural: boolean) => Promise<void> = async () => {};
  /** The settings of the kind of view that is not on show. */
  private spare: Pick<View, 'slice' | 'surface'> = {};

  constructor(file: string, description: FieldDescription, view?: View) {
    this.description = description;
    const own = description.series.includes(file)
      ? file
      : description.series[description.series.length - 1];
    const isCurved = (description.dimension === 2 && !description.isFlat) || /\.wnd$/i.test(file);
    const [x, y, z] = description.box.map(([low, high]) => high - low);
    // The first slice is the largest.
    const normal =
      description.dimension < 3 || z <= Math.min(x, y) ? undefined : y <= x ? 'y' : 'x';
    this.view = view ?? (isCurved ? { surface: { file: own } } : { slice: { file: own, normal } });
  }

  get field(): FieldView {
    return (this.view.slice ?? this.view.surface) as FieldView;
  }

  get file(): string {
    return this.field.file;
  }

  /** Without the size of this window. */
  saved(): View {
    return { ...this.view, size: undefined };
  }

  set(parts: Partial<View>, isStructural = false): Promise<void> {
    this.view = { ...this.view, ...parts };
    return this.onChange(isStructural);
  }

  setField(parts: Partial<SliceView & SurfaceView>, isStructural = false): Promise<void> {
    return this.set(
      { [this.view.slice ? 'slice' : 'surface']: { ...this.field, ...parts } },
      isStructural,
    );
  }

  /** Nodes show their regions and nothing else, so each of these two may have to change the other. */
  setQuantity(quantity: string): Promise<void> {
    const { slice } = this.view;
    const filled = slice?.style === 'nodes' && { slice: { ...slice, style: undefined } };
    return this.set({ quantity, limits: undefined, ...filled }, true);
  }

  setStyle(style: SliceView['style']): Promise<void> {
    if (style !== 'nodes') return this.setField({ style });
    this.view = { ...this.view, quantity: 'region', limits: undefined };
    const slice = this.field as SliceView;
    const layer = slice.layer ?? this.nearestLayer(slice);
    return this.setField(
      { style, deform: undefined, ...(layer !== undefined && { layer, at: undefined }) },
      true,
    );
  }

  /** Undefined unless the mesh is structured. */
  nearestLayer({ normal = 'z', at }: Pick<SliceView, 'normal' | 'at'>): number | undefined {
    const axis = 'xyz'.indexOf(normal);
    const [low, high] = this.description.box[axis];
    const gaps = this.description.layers?.[axis].map((own) =>
      Math.abs(own - (at ?? (low + high) / 2)),
    );
    return gaps?.indexOf(Math.min(...gaps));
  }

  /** An amplitude has no phase, so its value at an instant is shown instead. */
  setPhase(phase: number): Promise<void> {
    const { quantities } = this.description;
    const instant = `${this.view.quantity ?? quantities[0].name}Instant`;
    const isAmplitude = quantities.some(({ name }) => name === instant);
    return this.set({ phase, ...(isAmplitude && { quantity: instant }) }, isAmplitude);
  }

  /** For the camera, which the stage has moved already. */
  note(parts: Partial<SurfaceView>): void {
    if (this.view.surface)
      this.view = { ...this.view, surface: { ...this.view.surface, ...parts } };
  }

  adopt(view: View): Promise<void> {
    if (!view.slice && !view.surface)
      throw new Error('that view is of traces or curves; open a probe file or a table first');
    this.view = view;
    return this.onChange(true);
  }

  showAs(kind: 'slice' | 'surface'): void {
    const { slice, surface } = this.view;
    if (this.view[kind]) return;
    const { file, colours, mirror } = this.field;
    const next = { ...this.spare[kind], file, colours, mirror };
    this.spare = { slice, surface };
    void this.set({ slice: undefined, surface: undefined, [kind]: next }, true);
  }

  redescribe(description: FieldDescription): Promise<void> {
    const isSame = JSON.stringify(description) === JSON.stringify(this.description);
    this.description = description;
    return this.onChange(!isSame);
  }

  async play(what: 'time' | 'phase'): Promise<void> {
    this.playing = this.playing === what ? undefined : what;
    await this.onChange(true);
    while (this.playing === what) {
      const { series } = this.description;
      const pause = new Promise((done) => setTimeout(done, FRAME));
      if (what === 'time')
        await this.setField({ file: series[(series.indexOf(this.file) + 1) % series.length] });
      else await this.setPhase(((this.view.phase ?? 0) + PHASE_STEP) % 360);
      this.onFrame();
      await pause;
    }
  }

  onFrame: () => void = () => {};

  stop(): void {
    this.playing = undefined;
  }
}
