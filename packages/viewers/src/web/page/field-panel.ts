// A solution or a mesh. All that is on show is one view, the same that plot takes.
import type {
  ChartData,
  Description,
  FieldDescription,
  PointValues,
  ProjectState,
  View,
} from '../protocol.ts';
import { ask, attempt, say } from './api.ts';
import type { ChartBox } from './chart.ts';
import { box, button, element, figures, fill, latestOnly, section, table } from './dom.ts';
import { fieldControls } from './field-controls.ts';
import { FlatStage, type Picks, type Stage } from './flat-stage.ts';
import type { Panel } from './panel.ts';
import { FieldModel } from './field-model.ts';
import { viewFileButtons } from './view-files.ts';

export class FieldPanel implements Panel {
  readonly stage = box('field-stage');
  readonly controls = box('');
  private readonly model: FieldModel;
  private readonly holder = box('canvas-holder');
  private readonly below = box('below');
  private readonly settings = box('');
  private readonly readout = box('readout');
  private readonly extremes = box('extremes');
  private readonly resizes = new ResizeObserver(() => void this.redraw());
  private flat: Stage | undefined;
  private solid: Stage | undefined;
  private chart: ChartBox | undefined;
  /** What was last asked of the solution, which is asked again when it changes. */
  private probe: Parameters<Picks['point']> | undefined;
  private line: Parameters<Picks['line']> | undefined;

  constructor(file: string, description: FieldDescription, view?: View) {
    this.model = new FieldModel(file, description, view);
    this.model.onChange = (isStructural): Promise<void> => {
      if (isStructural) this.drawControls();
      return this.redraw();
    };
    fill(this.stage, this.holder, this.below);
    const files = viewFileButtons(
      () => this.model.saved(),
      () => this.model.file,
      (own) => this.model.adopt(own),
    );
    fill(
      this.controls,
      this.settings,
      section('Values', this.extremes, this.readout),
      section('Export', box('row wrap', ...files)),
    );
    fill(
      this.readout,
      element(
        'p',
        { className: 'hint' },
        'Click for the values at a point. Drag for a line scan; in 3D, hold Shift.',
      ),
    );
    this.drawControls();
    this.resizes.observe(this.holder);
  }

  update(_: ProjectState, isRevised: boolean): void {
    // The first drawing waits for the stage to have a size.
    if (!isRevised || !(this.flat ?? this.solid)) return;
    void attempt(async () => {
      const description = await ask<Description>('describe', { file: this.model.file });
      if (description.kind === 'field') await this.model.redescribe(description);
    });
  }

  close(): void {
    this.resizes.disconnect();
    this.model.stop();
    this.solid?.close?.();
  }

  private drawControls(): void {
    fill(this.settings, ...fieldControls(this.model));
  }

  private readonly redraw = latestOnly(() =>
    attempt(async () => {
      const { model, holder } = this;
      if (holder.clientWidth === 0) return;
      holder.ariaBusy = 'true';
      try {
        const stage = await this.stageFor(model.view);
        model.range = await stage.show(model.view);
        if (stage.element.parentNode !== holder) fill(holder, stage.element);
        say();
        fill(this.extremes, `From ${model.range.map((value) => figures(value, 6)).join(' to ')}`);
        if (this.probe) await this.readPoint(...this.probe);
        if (this.line) await this.scan(...this.line);
      } finally {
        holder.ariaBusy = 'false';
      }
    }),
  );

  private async stageFor({ surface }: View): Promise<Stage> {
    const picks: Picks = {
      point: (...where) => void attempt(() => this.readPoint(...where)),
      line: (...ends) => void attempt(() => this.scan(...ends)),
      value: (text) => void fill(this.readout, element('p', {}, text)),
    };
    if (!surface) return (this.flat ??= new FlatStage(this.holder, this.model, picks));
    const { SolidStage } = await import('./solid-stage.ts');
    return (this.solid ??= new SolidStage(this.model, picks));
  }

  private async readPoint(at: readonly number[], inward?: readonly number[]): Promise<void> {
    this.probe = undefined;
    const {
      position,
      element: number,
      values,
    } = await ask<PointValues>('point', { view: this.model.view, at, inward });
    this.probe = [at, inward];
    say();
    const { isFlat, unit } = this.model.description;
    const where = position
      .slice(0, isFlat ? 2 : 3)
      .map((part) => figures(part))
      .join(', ');
    fill(
      this.readout,
      element('p', {}, 'At ', element('output', {}, where), ` ${unit}, in element ${number}`),
      table(
        values.map(({ name, value, unit: own }) => [
          name,
          element('data', { value: String(value) }, figures(value, 6)),
          own,
        ]),
      ),
    );
  }

  private async scan(from: readonly number[], to: readonly number[]): Promise<void> {
    const data = await ask<ChartData>('scan', { view: this.model.view, from, to });
    const { ChartBox: Class } = await import('./chart.ts');
    this.line = [from, to];
    if (!this.chart) {
      this.chart = new Class();
      const close = (): void => {
        this.line = this.chart = undefined;
        fill(this.below);
      };
      this.chart.tools.append(button('Close', close));
      fill(this.below, this.chart.element);
    }
    this.chart.show(data, 'scan.csv');
  }
}
