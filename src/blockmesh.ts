export { blockmesh } from '@fieldline/blockmesh';
export * from './contract.ts';
