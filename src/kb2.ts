export { kb2, type Kb2Options } from '@fieldline/kb2-hydro';
export * from './contract.ts';
