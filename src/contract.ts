// What every tool's entry point exports beside its function.
export type { Summary } from '@fieldline/formats';
export { InputError } from '@fieldline/script';
export { ComputationError, type ToolOptions } from '@fieldline/toolkit';
