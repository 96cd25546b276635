export { geomesh, type GeomeshOptions } from '@fieldline/geomesh';
export * from './contract.ts';
