// Probe files against time, or the columns of a table.
import type { ChartData, Description, Interval, ProjectState, View } from '../protocol.ts';
import { ask, attempt, say } from './api.ts';
import { ChartBox } from './chart.ts';
import {
  baseName,
  box,
  choose,
  fill,
  labelled,
  latestOnly,
  numbers,
  section,
  slider,
  tick,
  type Child,
} from './dom.ts';
import type { Panel } from './panel.ts';
import { viewFileButtons } from './view-files.ts';

type Columns = Extract<Description, { columns: unknown }>;

export class TracePanel implements Panel {
  readonly stage: HTMLElement;
  readonly controls = box('');
  private readonly chart = new ChartBox();
  private readonly file: string;
  private readonly description: Columns;
  private view: View;

  constructor(file: string, description: Columns, view?: View) {
    [this.file, this.description] = [file, description];
    this.view =
      view ?? (description.kind === 'probe' ? { traces: [file] } : { curves: [{ file }] });
    this.stage = box('trace-stage', this.chart.element);
    this.chart.onSpan = (span): void =>
      this.set({ span: span && span[0] < span[1] ? span : undefined });
    this.drawControls();
  }

  update(_: ProjectState, isRevised: boolean): void {
    if (isRevised) void this.redraw();
  }

  private set(parts: Partial<View>, isStructural = true): void {
    this.view = { ...this.view, ...parts };
    if (isStructural) this.drawControls();
    void this.redraw();
  }

  private readonly redraw = latestOnly(() =>
    attempt(async () => {
      const { view } = this;
      const data = await ask<ChartData>('chart', { view });
      say();
      this.chart.show(data, `${baseName(this.file)}.csv`, {
        limits: view.limits,
        hasDots: view.symbols,
      });
    }),
  );

  private drawControls(): void {
    const { view } = this;
    const interval = (key: 'span' | 'limits'): HTMLElement =>
      numbers(view[key], 'automatic', [2], (ends) =>
        this.set({ [key]: ends as Interval | undefined }),
      );
    const adopt = async (own: View): Promise<void> => {
      if (!own.traces && !own.curves) throw new Error('that view is of a solution; open one first');
      this.view = own;
      this.set({});
    };
    fill(
      this.controls,
      ...(view.traces ? this.traceControls(view.traces) : this.curveControls()),
      section(
        'Axes',
        labelled('Across', interval('span')),
        labelled('Up', interval('limits')),
        tick('Mark the samples', view.symbols, (symbols) => this.set({ symbols })),
      ),
      section(
        'Export',
        box(
          'row wrap',
          ...viewFileButtons(
            () => this.view,
            () => this.file,
            adopt,
          ),
        ),
      ),
    );
  }

  private traceControls(traces: readonly string[]): Child[] {
    const { view, description } = this;
    const overlay = (file: string): Child =>
      tick(baseName(file), traces.includes(file), (isOn) =>
        this.set({ traces: isOn ? [...traces, file] : traces.filter((own) => own !== file) }),
      );
    return [
      section(
        'Quantity',
        labelled(
          'Show',
          choose(description.columns, view.quantity, (quantity) =>
            this.set({ quantity, limits: undefined }),
          ),
        ),
        labelled(
          'Smooth',
          slider(0, 50, 1, view.smooth ?? 0, (passes) =>
            this.set({ smooth: passes || undefined }, false),
          ),
        ),
        tick('Spectrum', view.spectrum, (spectrum) =>
          this.set({ spectrum, span: undefined, limits: undefined }),
        ),
      ),
      description.others.length > 0 && section('Overlay', ...description.others.map(overlay)),
    ];
  }

  private curveControls(): Child[] {
    const [first, ...others] = this.view.curves ?? [];
    const options = [['', 'automatic'] as const, ...this.description.columns];
    const column = (label: string, key: 'x' | 'y'): Child =>
      labelled(
        label,
        choose(options, first[key], (name) =>
          this.set({ curves: [{ ...first, [key]: name || undefined }, ...others] }),
        ),
      );
    return [section('Columns', column('Horizontal', 'x'), column('Vertical', 'y'))];
  }
}
