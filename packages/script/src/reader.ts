import { InputError, quote, type Place, type Warn } from './diagnostics.ts';
import type { Formula } from './expression.ts';
import { isParameterName, type Parameters } from './parameters.ts';
import { requireFewWords, type Source } from './source.ts';
import {
  decimalCommaError,
  isFormula,
  readsAsDecimalComma,
  tokenize,
  type Line,
  type Token,
} from './tokens.ts';

export function startsWithWord(line: Line, word: string): boolean {
  return line[0].text.toLowerCase() === word.toLowerCase();
}

export function warnOfNoEndFile({ file }: Source, warn: Warn): void {
  warn('the script has no EndFile line; check that it is complete', { file });
}

/**
 * The active lines of a script in order, with parameters filled in. Comments, `Param` lines and
 * everything from `EndFile` on are left out.
 */
export class ScriptReader {
  readonly file: string;
  readonly warn: Warn;
  private readonly parameters: Parameters;
  private readonly lines: Line[] = [];
  private position = 0;

  constructor(source: Source, parameters: Parameters, warn: Warn) {
    requireFewWords(source);
    this.file = source.file;
    this.warn = warn;
    this.parameters = parameters;
    for (let row = 0; row < source.lines.length; row++) {
      const line = tokenize(source, row);
      if (line.length === 0) continue;
      if (startsWithWord(line, 'EndFile')) return;
      if (startsWithWord(line, 'Param')) declareParameter(line, parameters);
      else this.lines.push(line);
    }
    warnOfNoEndFile(source, warn);
  }

  /** The next line, or undefined at the end of the script. */
  next(): Line | undefined {
    // A value stays one token whatever it holds, so it can never add words to the script.
    return this.nextAsWritten()?.map((token) =>
      isFormula(token)
        ? token
        : { ...token, text: this.parameters.expand(token.text, token.place) },
    );
  }

  /** Compiles a `> formula`. It calls the `variables`, which are in lower case, `$t`, `$x`... */
  formula({ text, place }: Token, variables: readonly string[]): Formula {
    const start = { ...place, column: (place.column ?? 1) + 1 };
    return this.parameters.scriptFormula(text.slice(1), start, variables);
  }

  /** The next line with its `${}` left alone, for a caller that is skipping. */
  nextAsWritten(): Line | undefined {
    return this.lines[this.position++];
  }

  /** The lines up to the `End` that closes the block opened at `opening`. */
  *block(name: string, opening: Place): Generator<Line> {
    for (let line = this.next(); line; line = this.next()) {
      if (startsWithWord(line, 'End')) return;
      yield line;
    }
    throw new InputError(`this ${name} block has no End`, opening);
  }
}

function declareParameter(line: Line, parameters: Parameters): void {
  const [keyword, name, value, extra] = line;
  const usage = 'Write: Param name = value. Arithmetic goes inside ${...}.';
  if (!value) throw new InputError('Param needs a name and a value', keyword.place, usage);
  if (!isParameterName(name.text)) {
    const rule = 'A name has letters, digits and underscores, and does not start with a digit.';
    throw new InputError(`${quote(name.text)} cannot name a parameter`, name.place, rule);
  }
  if (extra && readsAsDecimalComma(value, extra)) throw decimalCommaError(value, extra);
  if (extra) throw new InputError('a parameter has one value', extra.place, usage);
  parameters.declare(name.text, value.text, value.place);
}
