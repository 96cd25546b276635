export { stress } from '@fieldline/stress';
export * from './contract.ts';
