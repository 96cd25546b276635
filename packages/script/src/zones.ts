// The XMesh, YMesh and ZMesh blocks of the meshers.
import { flag, integer, positive, readArguments, real } from './arguments.ts';
import type { CommandContext } from './commands.ts';
import { brief, InputError, quote } from './diagnostics.ts';
import { parseNumber } from './numbers.ts';
import type { Line } from './tokens.ts';

/** A stretch of an axis, divided into equal cells. */
export interface Zone {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
}

export function readZones({ reader, line: [opening] }: CommandContext): Zone[] {
  const zones: Zone[] = [];
  for (const line of reader.block(opening.text, opening.place)) {
    const zone = readZone(line);
    const previous = zones.at(-1);
    const cell = (zone.to - zone.from) / zone.cells;
    if (previous && Math.abs(zone.from - previous.to) > 1e-4 * cell) {
      const reason = `this zone starts at ${brief(zone.from, 9)}, but the one before ends at ${brief(previous.to, 9)}`;
      throw new InputError(reason, line[0].place, 'List the zones upward, with no gap or overlap.');
    }
    zones.push({ ...zone, from: previous?.to ?? zone.from });
  }
  if (zones.length > 0) return zones;
  throw new InputError('this block has no zones', opening.place, 'A zone is: from to cellSize');
}

function readZone(line: Line): Zone {
  if (parseNumber(line[0].text) === undefined) {
    const reason = `expected a zone (from to cellSize) or End, found ${quote(line[0].text)}`;
    throw new InputError(reason, line[0].place);
  }
  const byCount = line[2]?.text.toUpperCase() === 'N';
  const last = byCount ? integer('cells', { min: 1 }) : positive('cellSize');
  const [from, to, , value] = readArguments(line, '', [real('from'), real('to'), flag('N'), last]);
  if (to <= from) throw new InputError('a zone must end above its start', line[1].place);
  // The nudge settles a tie such as 12.5 upward, whatever the round-off.
  return { from, to, cells: byCount ? value : Math.max(1, Math.round((to - from) / value + 1e-9)) };
}

/** Each cycle of smoothing moves every inner node to the mean of itself and its two neighbours. */
export function axisPositions(zones: readonly Zone[], smoothing: number): Float64Array {
  const list = [zones[0].from];
  for (const { from, to, cells } of zones) {
    for (let i = 1; i < cells; i++) list.push(from + ((to - from) * i) / cells);
    list.push(to);
  }
  let positions = Float64Array.from(list);
  for (let cycle = 0; cycle < smoothing && zones.length > 1; cycle++) {
    positions = positions.map((own, i, all) =>
      i === 0 || i === all.length - 1 ? own : (all[i - 1] + own + all[i + 1]) / 3,
    );
  }
  return positions;
}
