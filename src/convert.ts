export { convert, type ConvertOptions } from '@fieldline/meshconvert';
export * from './contract.ts';
