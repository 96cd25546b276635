export { nelson } from '@fieldline/magnetics2d';
export * from './contract.ts';
