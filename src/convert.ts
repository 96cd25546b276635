export { convert, type ConvertOptions } from '@fieldline/meshconvert';
export type { Summary } from '@fieldline/formats';
export { InputError } from '@fieldline/script';
