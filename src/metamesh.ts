export { metamesh } from '@fieldline/mesh3d-metamesh';
export * from './contract.ts';
