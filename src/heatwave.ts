export { heatwave, type HeatwaveOptions } from '@fieldline/heatwave';
export * from './contract.ts';
