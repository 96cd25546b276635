// How each section of a geometry script is shown, and the controls that choose it.
import { markColours, regionColours, type Colouring } from '../../plot/colours.ts';
import type { Interval, Preview, PreviewItem } from '../protocol.ts';
import { box, button, choose, element, figures, labelled, numbers, type Child } from './dom.ts';

export type Look = 'solid' | 'glass' | 'hidden';
/** Along each axis, the part to keep. */
export type Cuts = readonly (Interval | undefined)[];

export interface Showing {
  /** Of the section. */
  readonly index: number;
  readonly look: Look;
  readonly cuts: Cuts;
  readonly isChosen: boolean;
}

function isSolid({ triangles, isFilled = false }: PreviewItem): boolean {
  return triangles.length > 0 || isFilled;
}

export function coloursOf(items: readonly PreviewItem[]): { fill: Colouring; line: Colouring } {
  const regions = (own: readonly PreviewItem[]): number[] => own.map(({ region }) => region);
  return { fill: regionColours(regions(items.filter(isSolid))), line: markColours(regions(items)) };
}

/** One row for each section. A click with Ctrl, Command or Shift adds to the choice. */
export function partList(
  { items }: Preview,
  showingOf: (item: PreviewItem) => Showing,
  onChoice: (index: number, isAdded: boolean) => void,
  onLook: (index: number, look: Look) => void,
): Child {
  const colours = coloursOf(items);
  const firsts = items.filter(({ line }, at) => items.findIndex((own) => own.line === line) === at);
  const rows = firsts.map((item) => {
    const { index, look, isChosen } = showingOf(item);
    const swatch = element('i', { className: 'swatch' });
    swatch.style.background = (isSolid(item) ? colours.fill : colours.line)(item.region);
    const name = button(item.title, () => {}, isChosen);
    name.onclick = ({ ctrlKey, metaKey, shiftKey }): void =>
      onChoice(index, ctrlKey || metaKey || shiftKey);
    name.prepend(swatch);
    const looks = choose<Look>(['solid', 'glass', 'hidden'], look, (own) => onLook(index, own));
    looks.ariaLabel = `Look of ${item.title}`;
    return box('row part', name, looks);
  });
  return box('regions', ...rows);
}

export function cutControls(
  { grid }: Preview,
  cuts: Cuts,
  onCut: (axis: number, ends: Interval | undefined) => void,
): Child[] {
  return grid.map((positions, axis) =>
    labelled(
      `Cut ${'xyz'[axis]}`,
      numbers(
        cuts[axis],
        [positions[0], positions[positions.length - 1]].map((end) => figures(end, 4)).join(' '),
        [2],
        (ends) => onCut(axis, ends && [Math.min(...ends), Math.max(...ends)]),
      ),
    ),
  );
}
