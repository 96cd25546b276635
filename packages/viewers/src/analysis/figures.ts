// What the dialects of the plane solvers list alike.
import { Element } from '@fieldline/fem';
import { realColumn } from '@fieldline/formats';
import type { Vector3 } from '@fieldline/mesh';
import type { Place } from '@fieldline/script';
import type { Entry } from './record.ts';
import type { Session } from './session.ts';

export type Figure = readonly [name: string, value: number, unit: string];

/** As lines of the .DAT file, and as metrics. */
export function listFigures(entry: Entry, figures: readonly Figure[], prefix = ''): void {
  for (const [name, value, unit] of figures) {
    const isCount = unit === '' && Number.isInteger(value);
    entry.line(`  ${name}:${isCount ? ` ${value}` : realColumn(value)}${unit && ` (${unit})`}`);
    entry.metric([prefix, name], value, unit);
  }
}

/** The number of the element at a point, the dialect's own figures, and every quantity at its centre. */
export function recordElement(
  session: Session,
  position: Vector3,
  place: Place,
  figuresOf: (element: Element) => readonly Figure[],
): void {
  const { domain, quantities } = session.result;
  const element = new Element(domain).load(session.site(position, place).cell);
  element.moveTo(element.reference.centre);
  listFigures(session.record.begin('element', 'Element properties', place), [
    ['number', element.cell, ''],
    ...figuresOf(element),
    ...quantities.map(({ name, unit, valueAt }): Figure => [name, valueAt(element), unit]),
  ]);
}
