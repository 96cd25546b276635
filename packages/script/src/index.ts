export * from './arguments.ts';
export * from './cells.ts';
export * from './commands.ts';
export * from './diagnostics.ts';
export { compile as compileFormula, type Formula } from './expression.ts';
export * from './numbers.ts';
export * from './parameters.ts';
export * from './reader.ts';
export * from './solver-commands.ts';
export * from './source.ts';
export * from './suggest.ts';
export * from './table.ts';
export {
  decimalCommaError,
  isFormula,
  readsAsDecimalComma,
  refuseDecimalComma,
  tokenize,
  type Line,
  type Token,
} from './tokens.ts';
export * from './units.ts';
export * from './zones.ts';
