import { InputError, isParameterName, nearestWord, parseNumber, quote } from '@fieldline/script';
import yargs, { type Argv } from 'yargs';

export interface Flag {
  /** `list` may be given many times; `count` is a whole number from 1 up. */
  readonly type: 'switch' | 'text' | 'list' | 'count';
  readonly describe: string;
}

interface FlagValue {
  switch: boolean;
  text: string | undefined;
  list: string[];
  count: number | undefined;
}

export type Flags = Readonly<Record<string, Flag>>;
export type FlagValues<Table extends Flags> = {
  [Name in keyof Table]: FlagValue[Table[Name]['type']];
};

/** The command line of one subcommand: `fieldline NAME OPERAND [flags]`. */
export interface Usage<Table extends Flags> {
  readonly name: string;
  /** The operand as the help shows it, such as `SCRIPT`. In brackets, it may be left out. */
  readonly operand: string;
  readonly description: string;
  readonly flags: Table;
  readonly examples: readonly string[];
}

export interface ParsedFlags<Table extends Flags> {
  readonly operand: string;
  readonly flags: FlagValues<Table>;
}

/** Parses a command line. Gives undefined if it asked for the help, which is then printed. */
export async function parseFlags<Table extends Flags>(
  usage: Usage<Table>,
  argv: readonly string[],
): Promise<ParsedFlags<Table> | undefined> {
  if (!argv.includes('--help') && !argv.includes('-h')) return readFlags(usage, argv);
  const text = await parserFor(usage)
    .usage(`Usage: fieldline ${usage.name} ${usage.operand} [options]\n\n${usage.description}`)
    .option('help', { alias: 'h', describe: 'Show this help' })
    .epilogue(`Examples:\n${usage.examples.map((line) => `  ${line}`).join('\n')}`)
    .wrap(Math.min(100, process.stdout.columns || 100))
    .getHelp();
  process.stdout.write(`${text.replace(/\s+\[boolean\]$/gm, '')}\n`);
  return undefined;
}

function refuseFlags({ name }: Usage<Flags>, reason: string): never {
  throw new InputError(reason, undefined, `See: fieldline ${name} --help`);
}

function parserFor(usage: Usage<Flags>): Argv {
  const parser = yargs([])
    .scriptName('fieldline')
    .locale('en')
    .help(false)
    .version(false)
    .fail((message) =>
      refuseFlags(usage, message.replace(/^Not enough.*: (.*)/, '--$1 needs a value')),
    )
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'nargs-eats-options': true,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    });
  for (const [name, { type, describe }] of Object.entries(usage.flags)) {
    parser.option(name, { describe, ...(type === 'switch' ? { boolean: true } : { nargs: 1 }) });
  }
  return parser;
}

export function readFlags<Table extends Flags>(
  usage: Usage<Table>,
  argv: readonly string[],
): ParsedFlags<Table> {
  const refuse = (reason: string): never => refuseFlags(usage, reason);
  const { _: operands, $0: _program, ...given } = parserFor(usage).parseSync([...argv]);
  for (const name of Object.keys(given).filter((key) => !Object.hasOwn(usage.flags, key))) {
    const guess = nearestWord(name, Object.keys(usage.flags));
    refuse(`unknown option ${quote(name)}.${guess ? ` Did you mean --${guess}?` : ''}`);
  }
  if (operands.length > 1) refuse(`unexpected ${quote(String(operands[1]))}`);
  if (!operands[0] && !usage.operand.startsWith('[')) refuse(`${usage.operand} is missing`);
  const flags = Object.entries(usage.flags).map(([name, { type }]) => {
    const values = [given[name] ?? []].flat().map(String);
    if (type === 'switch') return [name, values.at(-1) === 'true'];
    if (values.some((value) => value === '' || value.startsWith('--'))) {
      refuse(`--${name} needs a value`);
    }
    if (type === 'list') return [name, values];
    if (values.length > 1) refuse(`--${name} is given twice`);
    if (type === 'text' || values.length === 0) return [name, values[0]];
    if (!/^[1-9]\d{0,5}$/.test(values[0])) refuse(`--${name} takes a whole number from 1 up`);
    return [name, Number(values[0])];
  });
  return { operand: String(operands[0] ?? ''), flags: Object.fromEntries(flags) };
}

/** The values of `--set NAME=VALUE` flags. A later one wins. */
export function parseSettings(settings: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    settings.map((setting) => {
      const split = setting.indexOf('=');
      const name = setting.slice(0, split).trim();
      if (split > 0 && isParameterName(name)) return [name, setting.slice(split + 1)];
      throw new InputError(`--set takes NAME=VALUE, not ${quote(setting)}`);
    }),
  );
}

/** The numbers in the value of a flag, such as `--point 1,2.5,0`, in one of the `forms` given. */
export function parseNumbers(flag: string, text: string, ...forms: string[]): number[] {
  const numbers = text.split(',').map((part) => parseNumber(part.trim()));
  const fits = forms.some((form) => form.split(',').length === numbers.length);
  if (fits && !numbers.includes(undefined)) return numbers as number[];
  throw new InputError(
    `--${flag} takes ${forms.join(' or ')} with decimal points, not ${quote(text)}`,
  );
}
