// The lines of a .bas template to one function that writes its file.
import {
  InputError,
  placeIn,
  requireShortLine,
  quote,
  type Place,
  type Source,
} from '@fieldline/script';
import type { Over } from './conditions.ts';
import { bracketed, isFunction } from './expression.ts';
import { compileQuery, expressionIn, isQuery, shapesOf } from './queries.ts';
import { LOOPS, type Frame, type State } from './state.ts';
import { numeric, readFormat } from './values.ts';

export type Step = (state: State) => void;

const MAX_DEPTH = 100;
const DIRECTIVE =
  /^(\s*)\*(#|(?:loop|end|endif|endfor|if|elseif|else|for|set|add|remove|intformat|realformat|format)\b)\s*(.*?)\s*$/i;
const CLOSERS = ['end', 'endif', 'endfor', 'else', 'elseif'];

interface Directive {
  readonly word: string;
  readonly rest: string;
  readonly place: Place;
}

function fail(reason: string, place: Place): never {
  throw new InputError(reason, place);
}

export class Compiler {
  private readonly source: Source;
  private readonly variables: ReadonlySet<string>;
  private row = 0;
  private depth = 0;

  constructor(source: Source) {
    const { file, lines } = source;
    this.source = { file, lines: lines.at(-1) === '' ? lines.slice(0, -1) : lines };
    const names = lines.flatMap(
      (line) => /^\s*\*(?:set\s+var\s+|for\s*\(\s*)(\w+)/i.exec(line)?.[1] ?? [],
    );
    this.variables = new Set(names.map((name) => name.toLowerCase()));
  }

  template(): Step {
    const { file, lines } = this.source;
    if (lines.every((line) => line.trim() === '')) fail('the template is empty', { file });
    const { step, closer } = this.block();
    return closer ? fail(`this *${closer.word} closes nothing`, closer.place) : step;
  }

  /** Up to the line that closes it, or the end of the file. */
  private block(): { step: Step; closer?: Directive } {
    const { source } = this;
    const steps: Step[] = [];
    const step: Step = (state) => {
      for (const own of steps) own(state);
    };
    while (this.row < source.lines.length) {
      const row = this.row++;
      requireShortLine(source, row);
      const [, indent = '', word, rest] = DIRECTIVE.exec(source.lines[row]) ?? [];
      if (word === '#') continue;
      const place = placeIn(source, row, indent.length, source.lines[row].trim().length);
      const directive = word === undefined ? undefined : { word: word.toLowerCase(), rest, place };
      if (directive && CLOSERS.includes(directive.word)) return { step, closer: directive };
      const own = directive ? this.directive(directive) : this.text(row, place);
      steps.push((state) => (state.spend(1, place), own(state)));
    }
    return { step };
  }

  private body(
    { word, place }: Directive,
    closers: readonly string[],
  ): { step: Step; closer: Directive } {
    if (++this.depth > MAX_DEPTH) fail(`blocks nest at most ${MAX_DEPTH} deep`, place);
    const { step, closer } = this.block();
    this.depth--;
    if (!closer) fail(`this *${word} has no *end`, place);
    if (closer.word !== 'end' && !closers.includes(closer.word))
      fail(
        `this *${closer.word} does not go with the *${word} of line ${place.line}`,
        closer.place,
      );
    return { step, closer };
  }

  private directive(own: Directive): Step {
    const { word, rest, place } = own;
    if (word === 'loop') return this.loop(own);
    if (word === 'if') return this.branches(own);
    if (word === 'for') return this.counting(own);
    if (word.endsWith('format')) return formatting(own);
    const [, kind = '', tail] = /^(var|cond|elems)\b\s*(.*)$/i.exec(rest) ?? [];
    const what = `${word} ${kind.toLowerCase()}`;
    if (what === 'set var') return this.assignment(tail, place);
    if (what === 'set cond' || what === 'add cond') return condition(tail, word === 'add', place);
    if (!what.endsWith('elems'))
      fail('write *set var, *set cond, *add cond, or *set, *add or *remove elems', place);
    const shapes = shapesOf(tail.replace(/^\(\s*(.*?)\s*\)$/, '$1'), place);
    return (state) => {
      const others = word === 'set' ? [] : state.shapes.filter((shape) => !shapes.includes(shape));
      state.shapes = word === 'remove' ? others : [...others, ...shapes];
    };
  }

  private text(row: number, whole: Place): Step {
    const line = this.source.lines[row];
    const parts: Step[] = [];
    const literal = (text: string): unknown =>
      parts.push(({ output }) => output.write(text, whole));
    const command = /\*(\*|\\\s*$|[a-z_]\w*)?/gi;
    let [at, ending] = [0, '\n'];
    for (let match; (match = command.exec(line)); at = command.lastIndex) {
      const [written, name = ''] = match;
      const place = placeIn(this.source, row, match.index, written.length);
      literal(line.slice(at, match.index) + (name === '*' ? '*' : ''));
      if (name === '') fail('an asterisk starts a command. To write one, double it', place);
      if (name.startsWith('\\')) ending = '';
      if (!/^\w/.test(name)) continue;
      const { args = [], end = command.lastIndex } =
        line[command.lastIndex] === '(' ? bracketed(line, command.lastIndex, place) : {};
      const query = compileQuery(name.toLowerCase(), args, this.variables, place);
      command.lastIndex = end;
      parts.push((state) => state.output.print([query(state)].flat(), place));
    }
    literal(line.slice(at) + ending);
    return (state) => {
      for (const part of parts) part(state);
      state.output.lineFormat = [];
    };
  }

  private test(text: string, place: Place): (state: State) => boolean {
    const own = expressionIn(text, this.variables, place);
    return (state) => numeric(own(state), place).value !== 0;
  }

  private assignment(text: string, place: Place): Step {
    const [, written, formula] =
      /^([a-z_]\w*)\s*=(.*)$/i.exec(text) ?? fail('expected a name, "=" and a value', place);
    const name = written.toLowerCase();
    if (isQuery(name) || isFunction(name))
      fail(`${quote(written)} is a command, so it cannot be a variable`, place);
    const value = expressionIn(formula.trim(), this.variables, place);
    return (state) => void state.variables.set(name, value(state));
  }

  private branches(own: Directive): Step {
    const holds = own.word === 'else' ? (): boolean => true : this.test(own.rest, own.place);
    if (own.word === 'else' && /^if\b/i.test(own.rest))
      fail('write *elseif as one word', own.place);
    const { step, closer } = this.body(
      own,
      own.word === 'else' ? ['endif'] : ['endif', 'else', 'elseif'],
    );
    this.depth++;
    const otherwise = closer.word.startsWith('else') ? this.branches(closer) : undefined;
    this.depth--;
    return (state) => (holds(state) ? step(state) : otherwise?.(state));
  }

  private counting(own: Directive): Step {
    const { rest, place } = own;
    const parts = rest.startsWith('(') ? bracketed(rest, 0, place, ';').args : [];
    if (parts.length !== 3) fail('write *for(i=1;i<=n;i=i+1)', place);
    const [first, next] = [parts[0], parts[2].replace(/^(\w+)\+\+$/, '$1=$1+1')].map((part) =>
      this.assignment(part, place),
    );
    const goesOn = this.test(parts[1], place);
    const { step } = this.body(own, ['endfor']);
    return (state) => {
      for (first(state); goesOn(state); next(state)) {
        state.spend(1, place);
        step(state);
      }
    };
  }

  private loop(own: Directive): Step {
    const { rest, place } = own;
    const [, name = '', modifier] =
      /^(\w+)(?:\s*\*(all|onlyincond))?$/.exec(rest.toLowerCase()) ?? [];
    const loop = LOOPS.find((word) => word === name.replace('elements', 'elems'));
    if (!loop || (modifier && loop !== 'nodes' && loop !== 'elems'))
      fail(`a loop is over ${LOOPS.join(', ')}; the first two take *All or *OnlyInCond`, place);
    const { step } = this.body(own, []);
    return (state) => {
      const carriers = modifier === 'onlyincond' ? state.carriers(loop as Over, place) : undefined;
      const { shapes } = state;
      const frame: Frame = { loop, index: 0, turn: -1 };
      state.frames.push(frame);
      for (let at = 0, count = carriers?.length ?? state.sizeOf(loop); at < count; at++) {
        state.spend(1, place);
        if (loop === 'elems' && !carriers && !state.hasShape(at, shapes)) continue;
        frame.carrier = carriers?.[at];
        frame.index = frame.carrier?.index ?? at;
        frame.turn++;
        step(state);
      }
      state.frames.pop();
    };
  }
}

function formatting({ word, rest, place }: Directive): Step {
  const [, text] = /^"(.*)"$/.exec(rest) ?? fail('a format stands in double quotes', place);
  const conversions = readFormat(text, place);
  if (word === 'format') return ({ output }) => void (output.lineFormat = [...conversions]);
  if (conversions.length > 1) fail(`*${word} takes one conversion`, place);
  return ({ output }) =>
    void (output[word === 'intformat' ? 'intFormat' : 'realFormat'] = conversions[0]);
}

function condition(text: string, isAdded: boolean, place: Place): Step {
  const [name, ...modifiers] = text.split(/\s*\*/);
  const words = modifiers.map((word) => word.toLowerCase().replace(/^elements$/, 'elems'));
  const rules = words.flatMap((word) => {
    const [, kind, key] = /^(or|and)\(\s*([^,\s]+)\s*(?:,\s*(?:int|real)\s*)?\)$/.exec(word) ?? [];
    if (kind) return [{ isOr: kind === 'or', key: Number(key) || key }];
    return /^(?:nodes|elems|(?:no)?canrepeat)$/.test(word)
      ? []
      : fail(`${quote(word)} is no modifier of a condition`, place);
  });
  const overs = (['nodes', 'elems'] as const).filter((word) => words.includes(word));
  if (overs.length !== 1 || !/^\S+$/.test(name))
    fail('write the name of the condition, then *nodes or *elems', place);
  const canRepeat =
    words.includes('canrepeat') || (words.includes('nocanrepeat') ? false : undefined);
  return (state) => state.setCondition(name, overs[0], isAdded, canRepeat, { rules, place });
}
