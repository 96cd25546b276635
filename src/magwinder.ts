export { magwinder } from '@fieldline/aether';
export * from './contract.ts';
