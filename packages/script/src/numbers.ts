/** The minus sign and the dashes that word processors put in its place. */
const MINUS_LOOKALIKES = /[\u2010-\u2015\u2212\ufe63\uff0d]/g;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
/** Fortran drops the letter from a three-digit exponent: `1.000000+100`. */
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/;

export function plainMinus(text: string): string {
  return text.replace(MINUS_LOOKALIKES, '-');
}

/** The finite number that the whole of `text` spells, in C or Fortran style, if it spells one. */
export function parseNumber(text: string): number | undefined {
  const spelling = DECIMAL.test(text) ? text : plainMinus(text).replace(BARE_EXPONENT, '$1e$2');
  if (!DECIMAL.test(spelling)) return undefined;
  let value = Number(spelling);
  if (Number.isNaN(value)) value = Number(spelling.replace(/d/i, 'e'));
  return Number.isFinite(value) ? value : undefined;
}
