export { mesh2d } from '@fieldline/mesh2d';
export * from './contract.ts';
