// How the quantities of a symmetric solution behave in a mirror.
import type { Result } from '@fieldline/fem';

/** A plane of symmetry may be an electric or a magnetic wall, which give these fields opposite signs. */
const ELECTROMAGNETIC = new Set(['aether', 'permag', 'nelson']);
/** Their magnitudes and materials, which are the same at either kind of wall. */
const UNSIGNED =
  /^[BEHJS](?:Instant)?$|permeability|permittivity|conductivity|(?:power|energy)Density/i;
/** As the readers name the parts of a vector or a tensor: `velocityX`, `stressXY`, `Bx`, `BxReal`, `gradient4`. */
const COMPONENT = /[XYZ]$|^[A-Za-z][xyz](?![a-z])|(?<!Principal\d*|\d)\d+$/;

/** Whether a vector or a tensor is reflected as positions are. */
export function isPolar(name: string): boolean {
  return ['heatFlux', 'velocity', 'displacement', 'stress', 'strain'].includes(name);
}

/** What a quantity is multiplied by across a plane normal to `axis`; undefined if the file cannot tell. */
export function signAcross(
  { solver = '' }: Result,
  name: string,
  axis: number,
): number | undefined {
  if (ELECTROMAGNETIC.has(solver)) return UNSIGNED.test(name) ? 1 : undefined;
  if (!COMPONENT.test(name)) return 1;
  const [, whole = '', letters = ''] = /^(.*?)([XYZ]{1,2})$/.exec(name) ?? [];
  if (!isPolar(whole)) return undefined;
  return (-1) ** letters.split('').filter((letter) => letter === 'XYZ'[axis]).length;
}
