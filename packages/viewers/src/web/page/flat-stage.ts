// A slice. The server draws it as plot does; this turns the pointer into positions and windows.
import { tickStep } from 'd3-array';
import type { Interval, PictureFacts, View } from '../protocol.ts';
import { call } from './api.ts';
import { box, element, figures, fill, shape } from './dom.ts';
import type { FieldModel } from './field-model.ts';

export interface Stage {
  readonly element: HTMLElement;
  /** Gives the range of the values on show. */
  show(view: View): Promise<Interval>;
  close?(): void;
}

/** Positions are in mesh units. */
export interface Picks {
  point(at: readonly number[], inward?: readonly number[]): void;
  line(from: readonly number[], to: readonly number[]): void;
  /** For a picture whose positions are not those of the mesh. */
  value(text: string): void;
}

/** Pixels of the picture to one of the page. */
const DENSITY = 1.5;
/** A pointer that moves less than this many pixels has clicked. */
export const CLICK = 4;
/** With Ctrl, the pointer snaps to about this many round values across the window. */
const SNAPS = 20;
const NAMES = ['x', 'y', 'z'] as const;

export class FlatStage implements Stage {
  readonly element = box('flat');
  private readonly image = element('img', { draggable: false, alt: 'The slice' });
  private readonly overlay = shape('svg', { class: 'overlay' });
  private readonly coordinates = box('coordinates');
  private readonly holder: HTMLElement;
  private readonly model: FieldModel;
  private readonly picks: Picks;
  private facts: PictureFacts = { range: [0, 1] };
  private marks: (readonly number[])[] = [];

  constructor(holder: HTMLElement, model: FieldModel, picks: Picks) {
    [this.holder, this.model, this.picks] = [holder, model, picks];
    fill(this.element, this.image, this.overlay, this.coordinates);
    this.element.onpointerdown = (event): void => this.drag(event);
    this.element.onmousemove = (event): void => {
      const point = this.pointAt(event);
      fill(
        this.coordinates,
        this.facts.axes?.map(({ axis }) => `${NAMES[axis]} ${figures(point[axis], 4)}`).join('   '),
      );
    };
    this.element.oncontextmenu = (event): void => event.preventDefault();
    this.element.addEventListener('wheel', (event) => this.zoom(event), { passive: false });
  }

  async show(view: View): Promise<Interval> {
    const size = [this.holder.clientWidth, this.holder.clientHeight].map((side) =>
      Math.min(6000, Math.max(300, Math.round(side * DENSITY))),
    );
    const response = await call('picture', { view: { ...view, size } });
    const old = this.image.src;
    this.image.src = URL.createObjectURL(await response.blob());
    await this.image.decode();
    URL.revokeObjectURL(old);
    Object.assign(this.image, { width: size[0] / DENSITY, height: size[1] / DENSITY });
    this.facts = JSON.parse(response.headers.get('Picture') ?? '') as PictureFacts;
    this.mark(this.marks);
    return this.facts.range;
  }

  private pointAt({ clientX, clientY, ctrlKey, metaKey }: MouseEvent): number[] {
    const { frame, axes = [], level = 0 } = this.facts;
    const point = [level, level, level];
    if (!frame) return point;
    const { left, top } = this.element.getBoundingClientRect();
    const shares = [
      (clientX - left - frame.left) / frame.width,
      1 - (clientY - top - frame.top) / frame.height,
    ];
    axes.forEach(({ axis, range: [low, high] }, n) => {
      // To the digits that a pixel can tell, so that the position shown is the one read.
      const finest = 10 ** Math.floor(Math.log10((high - low) / 1000));
      const grain = ctrlKey || metaKey ? tickStep(low, high, SNAPS) : finest;
      point[axis] = Number(
        (Math.round((low + shares[n] * (high - low)) / grain) * grain).toPrecision(12),
      );
    });
    return point;
  }

  private mark(points: (readonly number[])[]): void {
    const { frame, axes } = this.facts;
    this.marks = points;
    if (!frame || !axes) return;
    const spots = points.map((point) => {
      const [across, up] = axes.map(
        ({ axis, range: [low, high] }) => (point[axis] - low) / (high - low),
      );
      return [frame.left + across * frame.width, frame.top + (1 - up) * frame.height];
    });
    fill(
      this.overlay,
      shape('polyline', { points: spots.join(' ') }),
      ...spots.map(([cx, cy]) => shape('circle', { cx, cy, r: 4 })),
    );
  }

  /** The left button picks a point or a line; any other, or Shift, moves the window. */
  private drag(down: PointerEvent): void {
    if (!this.facts.frame) return;
    const start = this.pointAt(down);
    const isPan = down.button !== 0 || down.shiftKey;
    const hasMoved = (event: MouseEvent): boolean =>
      Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > CLICK;
    this.element.setPointerCapture(down.pointerId);
    this.element.onpointermove = (event): void => {
      const point = this.pointAt(event);
      if (isPan) this.moveWindow((end, axis) => end + start[axis] - point[axis]);
      else if (hasMoved(event)) this.mark([start, point]);
    };
    this.element.onpointerup = (event): void => {
      this.element.onpointermove = this.element.onpointerup = null;
      if (isPan) return;
      if (this.model.field.deform) return this.picks.value('Turn off Deformed to read values.');
      this.mark(hasMoved(event) ? [start, this.pointAt(event)] : [start]);
      if (hasMoved(event)) this.picks.line(start, this.pointAt(event));
      else this.picks.point(start);
    };
  }

  private zoom(event: WheelEvent): void {
    event.preventDefault();
    const [centre, factor] = [this.pointAt(event), event.deltaY > 0 ? 1.4 : 1 / 1.4];
    this.moveWindow((end, axis) => centre[axis] + factor * (end - centre[axis]));
  }

  private moveWindow(move: (end: number, axis: number) => number): void {
    const { axes } = this.facts;
    if (!axes) return;
    const ranges = axes.map(
      ({ axis, range }) =>
        [NAMES[axis], range.map((end) => Number(move(end, axis).toPrecision(9)))] as const,
    );
    if (ranges.every(([, [low, high]]) => low < high))
      void this.model.setField({ window: Object.fromEntries(ranges) });
  }
}
