export { tetrahedralizer, type TetrahedralizerOptions } from '@fieldline/tetrahedralizer';
export * from './contract.ts';
