export { efg } from '@fieldline/efg-plates';
export * from './contract.ts';
