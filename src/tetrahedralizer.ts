export { tetrahedralizer, type TetrahedralizerOptions } from '@fieldline/tetrahedralizer';
export type { Summary } from '@fieldline/formats';
export { ComputationError } from '@fieldline/toolkit';
export { InputError } from '@fieldline/script';
