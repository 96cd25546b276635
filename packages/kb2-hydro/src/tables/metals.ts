/** A solid with the Hugoniot us = c0 + s1 up, in SI units. */
export interface Solid {
  readonly density: number;
  readonly c0: number;
  readonly s1: number;
  readonly gruneisen: number;
  readonly specificHeat: number;
}

/** At room temperature. docs/formats/kbt.md gives their sources. */
export const METALS = {
  Aluminium: { density: 2700, c0: 5350, s1: 1.34, gruneisen: 1.97, specificHeat: 885 },
  Copper: { density: 8930, c0: 3940, s1: 1.489, gruneisen: 2.02, specificHeat: 383 },
} as const satisfies Record<string, Solid>;

export function metalNamed(name: string): Solid | undefined {
  if (/^alumini?um$/i.test(name)) return METALS.Aluminium;
  return /^copper$/i.test(name) ? METALS.Copper : undefined;
}
