export { aether } from '@fieldline/aether';
export * from './contract.ts';
