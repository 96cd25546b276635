import { GAUSS_SHAPES, jacobianAt } from '@fieldline/mesh';

/** The integrals of one trilinear element, by the 2 × 2 × 2 Gauss rule. */
export class ElementIntegrals {
  /** At 8a + b, for a < b: −∫ ∇Nₐ·∇N_b dV, the conductance between two corners when k = 1. */
  readonly couplings = new Float64Array(64);
  /** ∫ Nₐ dV: each corner's share of the volume. */
  readonly volumes = new Float64Array(8);
  private readonly gradients = new Float64Array(24);

  /** Returns false for an element that is inside out. */
  integrate(corners: Float64Array): boolean {
    const { couplings, volumes, gradients: g } = this;
    couplings.fill(0);
    volumes.fill(0);
    for (const shape of GAUSS_SHAPES) {
      const weight = jacobianAt(corners, shape, g) / 8;
      if (!(weight > 0)) return false;
      for (let a = 0; a < 8; a++) {
        volumes[a] += weight * shape.values[a];
        for (let b = a + 1; b < 8; b++) {
          const product =
            g[3 * a] * g[3 * b] + g[3 * a + 1] * g[3 * b + 1] + g[3 * a + 2] * g[3 * b + 2];
          couplings[8 * a + b] -= weight * product;
        }
      }
    }
    return true;
  }
}
