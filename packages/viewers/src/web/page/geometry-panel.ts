// The geometry script in the editor, drawn as it is typed.
import type { Interval, Preview, PreviewItem } from '../protocol.ts';
import { box, button, element, fill, section, tick } from './dom.ts';
import type { Editor } from './editor.ts';
import type { Panel } from './panel.ts';
import { sectionForm } from './part-form.ts';
import { cutControls, partList, type Cuts, type Look, type Showing } from './part-list.ts';
import { PartsScene } from './parts-scene.ts';
import { cornersOf, foundationShapes, regionShapes } from './region-shapes.ts';
import { outlineOf, spanAt, wordsOf, type Span } from './sections.ts';
import { SketchCanvas } from './sketch-canvas.ts';
import { Sketcher } from './sketcher.ts';
import { pathOf } from './vectors.ts';

export class GeometryPanel implements Panel {
  readonly stage = box('geometry-stage');
  readonly controls = box('');
  private readonly editor: Editor;
  private readonly canvas = new SketchCanvas();
  /** By the index of a section. */
  private readonly looks = new Map<number, Look>();
  private readonly cuts = new Map<number, Cuts>();
  private parts: PartsScene | undefined;
  private sketcher: Sketcher | undefined;
  private preview: Preview | undefined;
  /** The first line of each section, from 0, when the script was last sound; and how many lines it had. */
  private starts: number[] = [];
  private length = 0;
  /** The indices of the chosen sections, the latest last. */
  private chosen: readonly number[] = [];
  private isSketching = false;
  private hasGrid = true;

  constructor(editor: Editor) {
    this.editor = editor;
    editor.onChecked = (preview): void => this.take(preview);
    editor.onCursor = (line): void => {
      const index = this.sections().findLastIndex((start) => start < line);
      if (index >= 0 && !this.chosen.includes(index) && !this.isSketching)
        this.choose([index], false);
    };
    this.canvas.content = (): SVGElement[] => this.shapes();
    this.canvas.onPoint = (point, target): void => {
      const index = target.getAttribute('data-section');
      if (this.sketcher?.tool === 'Select' && index !== null) this.choose([Number(index)]);
      else this.sketcher?.take(point, target);
    };
    addEventListener('keydown', this.onKey);
    this.take(editor.preview);
  }

  close(): void {
    this.editor.onChecked = this.editor.onCursor = (): void => {};
    removeEventListener('keydown', this.onKey);
    this.parts?.scene.close();
  }

  private readonly onKey = ({ key }: KeyboardEvent): void => {
    if (key === 'Escape') this.sketcher?.use(this.sketcher.tool);
  };

  private get isPlane(): boolean {
    return this.preview?.grid.length === 2;
  }

  /** The preview lags the text, so after an edit the sections are found by their opening words. */
  private sections(): number[] {
    const { lines } = this.editor;
    const word = this.isPlane ? 'region' : 'part';
    const isOpening = (row: number): boolean =>
      wordsOf(lines[row] ?? '')[0]?.toLowerCase() === word;
    if (lines.length === this.length && this.starts.every(isOpening)) return this.starts;
    const end = lines.findIndex((line) => /^\s*endfile\b/i.test(line));
    return [...lines.keys()].filter((row) => isOpening(row) && (end < 0 || row < end));
  }

  private span(): Span | undefined {
    const start = this.sections()[this.chosen.at(-1) ?? -1];
    return start === undefined ? undefined : spanAt(this.editor.lines, start);
  }

  /** While the script has a fault, the last sound preview stays, dimmed. */
  private take(preview: Preview | undefined): void {
    this.stage.classList.toggle('stale', !preview && !this.isSketching && !this.isPlane);
    if (!preview) return this.canvas.draw();
    const isFirst = !this.preview;
    this.preview = preview;
    this.starts = [...new Set(preview.items.map(({ line }) => line - 1))];
    this.length = this.editor.lines.length;
    if (isFirst && this.isPlane)
      this.sketch(preview.grid.map((axis) => [axis[0], axis[axis.length - 1]]));
    this.draw();
  }

  private sketch(extent: readonly Interval[]): void {
    this.sketcher = new Sketcher(this.editor, this.canvas, this.isPlane);
    this.sketcher.span = (): Span | undefined => {
      const span = this.span();
      return this.isPlane ? span : span && outlineOf(this.editor.lines, span);
    };
    this.sketcher.regions = (): Span[] =>
      this.sections().map((start) => spanAt(this.editor.lines, start));
    this.sketcher.onTool = (): void => this.draw(true);
    this.canvas.fit(extent);
  }

  private choose(indices: readonly number[], isShownInText = true): void {
    this.chosen = indices;
    const span = this.span();
    if (span && isShownInText) this.editor.select(span.first + 1, span.last + 1);
    this.draw(true);
  }

  /** A second click on one of several takes it out again. */
  private readonly pick = (index: number, isAdded: boolean): void => {
    const others = isAdded ? this.chosen.filter((own) => own !== index) : [];
    this.choose(isAdded && this.chosen.includes(index) ? others : [...others, index]);
  };

  private readonly showingOf = ({ line }: PreviewItem): Showing => {
    const index = this.starts.indexOf(line - 1);
    // A part that fills the mesh would hide all the rest.
    const usual = index === 0 && !this.isPlane && this.starts.length > 1 ? 'glass' : 'solid';
    return {
      index,
      look: this.looks.get(index) ?? usual,
      cuts: this.cuts.get(index) ?? [],
      isChosen: this.chosen.includes(index),
    };
  };

  private draw(isAsked = false): void {
    const { preview, canvas } = this;
    if (!preview) return;
    this.drawControls(isAsked);
    if (this.isPlane || this.isSketching) {
      if (canvas.element.parentNode !== this.stage) fill(this.stage, canvas.element);
      return canvas.draw();
    }
    this.parts ??= Object.assign(new PartsScene(), {
      onPick: (item: number, isAdded: boolean) =>
        this.pick(this.showingOf((this.preview as Preview).items[item]).index, isAdded),
    });
    if (this.parts.scene.element.parentNode !== this.stage)
      fill(this.stage, this.parts.scene.element);
    this.parts.show(preview, this.showingOf, this.hasGrid);
  }

  /** Not unasked while one of its fields is being typed in. */
  private drawControls(isAsked: boolean): void {
    const { preview, editor, isSketching, isPlane } = this;
    if (!preview || (!isAsked && this.controls.querySelector('input:focus:not([type])'))) return;
    const span = this.span();
    const outline = !isPlane && span && outlineOf(editor.lines, span);
    const toggleSketch = (): void => {
      this.isSketching = !isSketching;
      if (this.isSketching) this.sketch([]);
      const points = this.sketcher?.vectors().flatMap(pathOf) ?? [];
      this.canvas.fit(
        [0, 1].map((axis) => [
          Math.min(0, ...points.map((p) => p[axis])),
          Math.max(0, ...points.map((p) => p[axis])),
        ]),
      );
      this.draw(true);
    };
    const showGrid = (isOn: boolean): void => {
      this.hasGrid = isOn;
      this.draw();
    };
    const setLook = (index: number, look: Look): void => {
      this.looks.set(index, look);
      this.draw();
    };
    const cut = (axis: number, ends: Interval | undefined): void => {
      for (const index of this.chosen)
        this.cuts.set(
          index,
          [0, 1, 2].map((own) => (own === axis ? ends : this.cuts.get(index)?.[own])),
        );
      this.draw();
    };
    const counts = preview.grid.map(({ length }) => length);
    fill(
      this.controls,
      !isSketching &&
        section(
          isPlane ? 'Regions' : 'Parts',
          partList(preview, this.showingOf, this.pick, setLook),
        ),
      ...(isSketching
        ? []
        : sectionForm(editor, preview, this.sections(), this.chosen, (indices) =>
            this.choose(indices),
          )),
      !isSketching &&
        !isPlane &&
        span &&
        section(
          'In the preview',
          ...cutControls(preview, this.cuts.get(this.chosen.at(-1) ?? -1) ?? [], cut),
        ),
      Boolean(outline) &&
        box('row', button(isSketching ? 'Back to the parts' : 'Sketch the outline', toggleSketch)),
      (isSketching || isPlane) && this.sketcher?.controls(),
      section(
        'Foundation',
        tick('Show the grid', this.hasGrid, showGrid),
        element(
          'p',
          { className: 'hint' },
          `${counts.join(' × ')} = ${counts.reduce((a, b) => a * b).toLocaleString('en')} nodes`,
        ),
      ),
    );
  }

  /** What is on the board. It also gives the board the ends to snap to. */
  private shapes(): SVGElement[] {
    const { canvas, sketcher } = this;
    const plane = this.isPlane ? this.preview : undefined;
    const ends = sketcher?.vectors().flatMap(({ start, end }) => [start, end]) ?? [];
    canvas.ends = [...ends, ...(plane ? cornersOf(plane) : [])];
    return [
      ...(plane ? regionShapes(canvas, plane, this.showingOf) : []),
      ...(plane && this.hasGrid ? foundationShapes(canvas, plane) : []),
      ...(sketcher?.shapes() ?? []),
    ];
  }
}
