// The task files of the original programs: a small part of the DOS batch language.
import {
  InputError,
  placeIn,
  quote,
  requireFewWords,
  requireShortLine,
  suggest,
  type Place,
  type Source,
  type Token,
} from '@fieldline/script';

export type FileVerb = 'copy' | 'move' | 'rename' | 'erase';

export type Action =
  | { readonly kind: 'echo'; readonly text: string }
  | { readonly kind: 'bell' }
  | { readonly kind: 'chdir'; readonly path: Token }
  | { readonly kind: 'program'; readonly tool: string; readonly script: Token }
  | { readonly kind: FileVerb; readonly paths: readonly Token[] };

export interface Instruction {
  readonly action: Action;
  /** The IF EXIST and IF NOT EXIST tests that must all hold. */
  readonly conditions: readonly { readonly path: Token; readonly exists: boolean }[];
  readonly place: Place;
}

const VERBS: Readonly<Record<string, FileVerb | 'chdir'>> = {
  chdir: 'chdir',
  cd: 'chdir',
  copy: 'copy',
  move: 'move',
  rename: 'rename',
  ren: 'rename',
  erase: 'erase',
  del: 'erase',
};

/** Switches that change nothing here: there are no prompts, no drives and no windows. */
const HARMLESS = {
  start: ['/b', '/wait', '/min'],
  chdir: ['/d'],
  copy: ['/y', '/b'],
  move: ['/y'],
  rename: [],
  erase: ['/q', '/f'],
};
const SUPPORTED = 'A task may use REM, ECHO, START, CHDIR, COPY, MOVE, RENAME, ERASE and IF EXIST.';

/** `tools` are the programs that a task may start. Anything not understood is refused. */
export function parseBatch(source: Source, tools: readonly string[]): Instruction[] {
  requireFewWords(source);
  return source.lines.flatMap((text, row) => {
    requireShortLine(source, row);
    const words = [...text.matchAll(/"[^"]*"?|[^\s"]+/g)].map((match) => ({
      text: match.index === text.search(/\S/) ? match[0].replace(/^@/, '') : match[0],
      place: placeIn(source, row, match.index, match[0].length),
    }));
    const rest = words.filter((word) => word.text !== '');
    if (rest.length === 0 || /^(rem$|::)/i.test(rest[0].text)) return [];
    const special = /[<>|&^]|%(?=\S)/.exec(
      text.replace(/"[^"]*"/g, (part) => part.replace(/[<>|&^]/g, ' ')),
    );
    if (special) {
      const reason = `${quote(special[0])} is not supported: a task has no variables, pipes or redirection`;
      throw new InputError(reason, placeIn(source, row, special.index, 1));
    }
    const conditions = takeConditions(rest);
    const action = readAction(rest, tools);
    return action ? [{ action, conditions, place: placeIn(source, row, text.search(/\S/)) }] : [];
  });
}

function unquote({ text, place }: Token): Token {
  return { text: text.replaceAll('"', ''), place };
}

function is(word: Token | undefined, keyword: string): boolean {
  return word?.text.toLowerCase() === keyword;
}

function takeConditions(words: Token[]): Instruction['conditions'] {
  const conditions = [];
  while (is(words[0], 'if')) {
    const length = is(words[1], 'not') ? 4 : 3;
    if (!is(words[length - 2], 'exist') || words.length <= length) {
      throw new InputError('the only IF is: IF [NOT] EXIST file command', words[0].place);
    }
    conditions.push({ path: unquote(words.splice(0, length)[length - 1]), exists: length === 3 });
  }
  return conditions;
}

function withoutSwitches(words: readonly Token[], verb: keyof typeof HARMLESS): Token[] {
  const harmless: readonly string[] = HARMLESS[verb];
  return words.filter(({ text, place }) => {
    if (!/^\/[a-z-]{1,10}$/i.test(text)) return true;
    if (harmless.includes(text.toLowerCase())) return false;
    throw new InputError(`${verb.toUpperCase()} does not support the switch ${text}`, place);
  });
}

function readAction(
  [first, ...rest]: readonly Token[],
  tools: readonly string[],
): Action | undefined {
  const name = first.text.toLowerCase();
  if (/^echo\.?$/.test(name)) {
    const text =
      rest.length > 0
        ? (first.place.text ?? '').slice((rest[0].place.column ?? 1) - 1).trimEnd()
        : '';
    return /^(on|off)$/i.test(text) ? undefined : { kind: 'echo', text };
  }
  if (name === 'start') {
    const words = withoutSwitches(rest, 'start');
    // START takes a first quoted word as the title of a window.
    if (words.length > 1 && words[0].text.startsWith('"') && !programOf(words[0], tools))
      words.shift();
    if (words.length === 0) throw new InputError('START needs a program', first.place);
    return readProgram(words, tools);
  }
  if (!Object.hasOwn(VERBS, name)) {
    if (programOf(first, tools) || /[\\/]|\.exe"?$/.test(name))
      return readProgram([first, ...rest], tools);
    throw new InputError(`${quote(first.text)} is not supported in a task`, first.place, SUPPORTED);
  }
  const verb = VERBS[name];
  const paths = withoutSwitches(rest, verb).map(unquote);
  const [least, most] = {
    chdir: [1, 1],
    erase: [1, Infinity],
    copy: [1, 2],
    move: [1, 2],
    rename: [2, 2],
  }[verb];
  if (paths.length < least || paths.length > most) {
    const hint = 'Put quotes round a name that has spaces.';
    throw new InputError(
      `${first.text} takes ${least === 2 || most === 2 ? 'a source and a target' : 'a name'}`,
      first.place,
      hint,
    );
  }
  if (verb === 'copy' && paths[0].text.includes('+'))
    throw new InputError('COPY cannot join files here', paths[0].place);
  if (verb === 'rename' && /[\\/:]/.test(paths[1].text)) {
    throw new InputError('the new name cannot have a folder; use MOVE', paths[1].place);
  }
  return verb === 'chdir' ? { kind: verb, path: paths[0] } : { kind: verb, paths };
}

/** `C:\fieldp\amaze\metamesh64.exe` is metamesh, wherever it was installed. */
function bareName(word: Token): string {
  return unquote(word)
    .text.toLowerCase()
    .replace(/^.*[\\/:]/, '')
    .replace(/_?(64)?(\.exe)?$/, '');
}

/** The original programs that have another name here. */
const RENAMED = new Map([
  ['mesh', 'mesh2d'],
  ...['hwv', 'aerial', 'kb2v', 'perview', 'nview'].map((viewer) => [viewer, 'analyze'] as const),
]);

function programOf(word: Token, tools: readonly string[]): string | undefined {
  const name = bareName(word);
  return [...tools, 'notify'].find((tool) => tool === (RENAMED.get(name) ?? name));
}

function readProgram([program, script, extra]: readonly Token[], tools: readonly string[]): Action {
  const tool = programOf(program, tools);
  if (!tool) {
    const name = bareName(program);
    throw new InputError(
      `Fieldline has no program ${quote(name)}.${suggest(name, tools)}`,
      program.place,
    );
  }
  if (tool === 'notify') return { kind: 'bell' };
  if (!script || extra)
    throw new InputError(`${tool} takes the name of one script`, (extra ?? program).place);
  return { kind: 'program', tool, script: unquote(script) };
}
