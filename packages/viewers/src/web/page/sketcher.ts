// Draws the vectors of one outline or region. Every stroke is an edit of the script, so Undo is the editor's.
import { say } from './api.ts';
import {
  box,
  button,
  choose,
  element,
  labelled,
  numbers,
  section,
  shape,
  type Child,
} from './dom.ts';
import type { Editor } from './editor.ts';
import type { Span } from './sections.ts';
import type { SketchCanvas } from './sketch-canvas.ts';
import { trimmed } from './trim.ts';
import { isDisplaced, withArcsAsLines, withVectorIn } from './vector-edits.ts';
import {
  arcBetween,
  circleOf,
  gap,
  pathOf,
  rectangleOf,
  spell,
  split,
  vectorsIn,
  withCorner,
  withVectors,
  type Point,
  type Vector,
  type WrittenVector,
} from './vectors.ts';

/** For each tool that draws: what to click, and the vectors that so many points make. */
const SHAPES: Readonly<
  Record<string, { hint: string; count: number; make(points: readonly Point[]): Vector[] }>
> = {
  Line: {
    hint: 'Click each point in turn. Escape ends the chain.',
    count: 2,
    make: ([start, end]) => [{ start, end, flags: [] }],
  },
  Arc: {
    hint: 'Click the start, the end, then the centre.',
    count: 3,
    make: ([start, end, near]) => arcBetween(start, end, near),
  },
  Rectangle: {
    hint: 'Click two opposite corners.',
    count: 2,
    make: ([from, to]) => rectangleOf(from, to),
  },
  Circle: {
    hint: 'Click the centre, then a point on it.',
    count: 2,
    make: ([centre, rim]) => circleOf(centre, gap(centre, rim)),
  },
  Point: {
    hint: 'Click a point of an open region.',
    count: 1,
    make: ([start]) => [{ start, end: start, flags: [] }],
  },
};
const CHANGES: Readonly<Record<string, string>> = {
  Select: 'Click a vector or a region to find its lines. Drag to move the board.',
  Fillet: 'Click a corner to round it.',
  Chamfer: 'Click a corner to cut it.',
  Split: 'Click a vector to halve it.',
  Trim: 'Click near the end of a vector to cut it back to the line that crosses it.',
  Delete: 'Click a vector to remove it.',
};

/** For the regions of mesh2d. */
const TRANSFERS: Readonly<Record<string, string>> = {
  'Copy here': 'Click a vector of another region to copy it into this one.',
  'Move here': 'Click a vector of another region to move it into this one.',
};

export class Sketcher {
  tool = 'Select';
  /** The lines that hold the vectors, in the script as it stands. */
  span: () => Span | undefined = () => undefined;
  /** Those of every region of mesh2d. */
  regions: () => Span[] = () => [];
  onTool: () => void = () => {};
  private readonly editor: Editor;
  private readonly canvas: SketchCanvas;
  /** Whether it draws the regions of mesh2d, and not a part's outline. */
  private readonly isPlane: boolean;
  private points: Point[] = [];
  private size = 1;
  /** Degrees. */
  private arcStep = 15;

  constructor(editor: Editor, canvas: SketchCanvas, isPlane: boolean) {
    [this.editor, this.canvas, this.isPlane] = [editor, canvas, isPlane];
    canvas.rubber = (point): SVGElement[] => {
      const points = [...this.points, point];
      const own = SHAPES[this.tool];
      const isWhole =
        points.length === own?.count && gap(points[0], points[points.length > 1 ? 1 : 0]) > 0;
      return [
        shape('path', {
          class: 'rubber',
          d: canvas.outline(isWhole ? own.make(points).map(pathOf) : [points]),
        }),
      ];
    };
  }

  /** With their parameters filled in. */
  vectors(): WrittenVector[] {
    const span = this.span();
    return span ? vectorsIn(this.editor.expandedLines, span) : [];
  }

  /** Those that the tool can be used on. */
  private targets(): WrittenVector[] {
    if (!(this.tool in TRANSFERS)) return this.vectors();
    const lines = this.editor.expandedLines;
    return this.regions()
      .filter((span) => span.first !== this.span()?.first && !isDisplaced(lines, span))
      .flatMap((span) => vectorsIn(lines, span));
  }

  shapes(): SVGElement[] {
    const { canvas } = this;
    const { lines } = this.editor;
    const drawn = this.vectors().flatMap((vector) => [
      shape('path', {
        class: hasParameters(lines[vector.row]) ? 'vector parametric' : 'vector',
        d: canvas.outline([pathOf(vector)]),
      }),
      ...[vector.start, vector.end]
        .map((end) => canvas.toPage(end))
        .map(([cx, cy]) => shape('circle', { class: 'end', cx, cy, r: 2.5 })),
    ]);
    const grips = this.targets().map((vector) =>
      shape('path', { class: 'grip', d: canvas.outline([pathOf(vector)]), 'data-row': vector.row }),
    );
    return [...drawn, ...grips];
  }

  controls(): Child {
    const { canvas } = this;
    const names = Object.keys({ ...CHANGES, ...TRANSFERS, ...SHAPES }).filter(
      (name) => this.isPlane || !(name === 'Point' || name in TRANSFERS),
    );
    const typed = numbers(undefined, 'x y, then Enter', [2], (point) => {
      if (point) this.take([point[0], point[1]]);
      typed.value = '';
    });
    return section(
      'Sketch',
      box(
        'row wrap',
        ...names.map((name) => button(name, () => this.use(name), name === this.tool)),
        button('Arcs to lines', () =>
          this.apply((span) => withArcsAsLines(this.editor.lines, span, this.arcStep)),
        ),
        button('Undo', () => this.editor.undo()),
      ),
      element(
        'p',
        { className: 'hint' },
        SHAPES[this.tool]?.hint ?? CHANGES[this.tool] ?? TRANSFERS[this.tool],
      ),
      this.vectors().some(({ row }) => hasParameters(this.editor.lines[row])) &&
        element(
          'p',
          { className: 'hint' },
          'Dashed vectors have parameters. Change them in the text.',
        ),
      labelled('Point', typed),
      labelled(
        'Corner size',
        numbers([this.size], '1', [1], (entry) => (this.size = entry?.[0] ?? 1)),
      ),
      labelled(
        'Arc step',
        numbers([this.arcStep], 'degrees', [1], (entry) => (this.arcStep = entry?.[0] ?? 15)),
      ),
      labelled(
        'Snap to',
        choose(['ends and grid', 'grid', 'none'], canvas.snap, (snap) => (canvas.snap = snap)),
      ),
    );
  }

  use(tool: string): void {
    [this.tool, this.points] = [tool, []];
    this.onTool();
  }

  /** `target` is what was clicked, if the point was not typed. */
  take(point: Point, target?: Element): void {
    const picked = this.targets().find(
      ({ row }) => String(row) === target?.getAttribute('data-row'),
    );
    this.apply((span) => this.edited(span, point, picked));
  }

  private apply(edit: (span: Span) => string[] | undefined): void {
    try {
      const span = this.span();
      if (!span) throw new Error('Choose a region to draw in.');
      const lines = edit(span);
      say();
      if (lines) this.editor.replace(lines);
      this.canvas.draw();
    } catch (error) {
      say((error as Error).message);
    }
  }

  private edited(
    span: Span,
    point: Point,
    picked: WrittenVector | undefined,
  ): string[] | undefined {
    const { tool, editor, isPlane, size } = this;
    const { lines } = editor;
    if (tool === 'Select') return void (picked && editor.select(picked.row + 1));
    if (tool === 'Delete') return picked && lines.toSpliced(picked.row, 1);
    if (picked && (tool === 'Split' || tool === 'Trim') && hasParameters(lines[picked.row]))
      throw new Error('This vector has parameters. Change it in the text.');
    if (tool === 'Split') return picked && split(lines, picked);
    if (isPlane && isDisplaced(lines, span))
      throw new Error('This region is shifted or turned. Clear those fields to draw in it.');
    if (tool in TRANSFERS)
      return picked && withVectorIn(lines, picked.row, span, tool === 'Move here');
    if (tool === 'Trim')
      return (
        picked &&
        lines.with(picked.row, trimmed(editor.expandedLines, span, picked, point)[picked.row])
      );
    if (tool === 'Fillet' || tool === 'Chamfer') {
      // mesh2d rounds corners itself, also those of arcs and of vectors with parameters.
      if (isPlane)
        return lines.toSpliced(span.last, 0, `  ${tool} ${[...point, size].map(spell).join(' ')}`);
      return withCorner(lines, span, point, size, tool === 'Fillet');
    }
    if (this.points.length === 1 && gap(this.points[0], point) === 0) return undefined;
    if (this.points.push(point) < SHAPES[tool].count) return undefined;
    const flags = isPlane ? [] : (this.vectors()[0]?.flags ?? []);
    const added = SHAPES[tool].make(this.points).map((vector) => ({ ...vector, flags }));
    this.points = tool === 'Line' ? [point] : [];
    return withVectors(lines, span, added, editor.expandedLines);
  }
}

function hasParameters(line: string): boolean {
  return line.includes('${');
}
