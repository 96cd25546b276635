import type { Probe, ProbeQuantity } from '@fieldline/formats';
import { briefPoint, InputError, lengthSymbol, quote, suggest } from '@fieldline/script';
import type { Chart } from './chart.ts';
import type { PlacedView } from './view.ts';

/** The columns of heatwave's probe files, by the names that other commands use for them. */
const KNOWN_COLUMNS: Readonly<Record<string, { name: string; label: string }>> = {
  'T (deg-C)': { name: 'temperature', label: 'Temperature (°C)' },
  'Fx (W/m2)': { name: 'heatFluxX', label: 'Heat flux along x (W/m²)' },
  'Fy (W/m2)': { name: 'heatFluxY', label: 'Heat flux along y (W/m²)' },
  'Fz (W/m2)': { name: 'heatFluxZ', label: 'Heat flux along z (W/m²)' },
  'K (W/m-K)': { name: 'conductivity', label: 'Conductivity (W/m·K)' },
  'Cp (J/kg-K)': { name: 'specificHeat', label: 'Specific heat (J/kg·K)' },
  'Q (W/m3)': { name: 'powerDensity', label: 'Power density (W/m³)' },
};

function describe({ label }: ProbeQuantity): { names: string[]; label: string } {
  const known = Object.hasOwn(KNOWN_COLUMNS, label) ? KNOWN_COLUMNS[label] : undefined;
  const symbol = label.replace(/\s*\(.*/, '');
  return { names: known ? [known.name, symbol] : [symbol], label: known?.label ?? label };
}

/** One quantity of each probe against time. */
export function traceChart(probes: readonly Probe[], view: PlacedView): Chart {
  const wanted = view.quantity ?? describe(probes[0].quantities[0]).names[0];
  const columns = probes.map(({ quantities }, index) => {
    const found = quantities.find((quantity) =>
      describe(quantity).names.some((name) => name.toLowerCase() === wanted.toLowerCase()),
    );
    if (found) return found;
    const names = quantities.map((quantity) => describe(quantity).names[0]);
    const reason = `this probe has no quantity ${quote(wanted)}.${suggest(wanted, names)}`;
    throw new InputError(reason, view.place('traces', index));
  });
  const odd = columns.findIndex(({ label }) => label !== columns[0].label);
  if (odd >= 0) {
    const reason = `this probe gives ${quote(columns[odd].label)}, and the first ${quote(columns[0].label)}`;
    throw new InputError(reason, view.place('traces', odd));
  }
  const { label } = describe(columns[0]);
  return {
    title: view.title ?? `${label.replace(/\s*\(.*/, '')} at the probes`,
    horizontalLabel: 'Time (s)',
    verticalLabel: label,
    limits: view.limits,
    size: view.size,
    series: probes.map(({ position, unitsPerMetre, times }, index) => ({
      label: `${briefPoint(position.map((metres) => metres * unitsPerMetre))} ${lengthSymbol(unitsPerMetre)}`,
      points: times.map((time, row) => [
        time,
        columns[index].values[row] * columns[index].conversion,
      ]),
    })),
  };
}
