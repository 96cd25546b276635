import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type Node,
  type Pair,
  type Scalar,
} from 'yaml';
import { InputError, quote, type Place } from './diagnostics.ts';
import { parseNumber } from './numbers.ts';
import { isParameterName, typedValue, type Parameters } from './parameters.ts';
import { placeIn, type Source } from './source.ts';
import { joinedByComma, readsAsDecimalComma, type Token } from './tokens.ts';

export type YamlPath = readonly (string | number)[];

const MAX_ALIASES = 1000;
const MAX_DEPTH = 50;

/** A parsed YAML file that can say where each of its values stands. */
export class YamlFile {
  readonly source: Source;
  private readonly document: Document;
  private readonly counter = new LineCounter();

  constructor(source: Source) {
    this.source = source;
    // Pasted text brings non-breaking spaces, which YAML would take as part of a key.
    const text = source.lines.join('\n').replace(/[\u00a0\u202f]/g, ' ');
    this.document = parseDocument(text, {
      lineCounter: this.counter,
      prettyErrors: false,
      merge: true,
    });
    const [fault] = [...this.document.errors, ...this.document.warnings];
    if (fault) {
      const reason = fault.message.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
      const place = this.placeAt(fault.pos[0], fault.pos[1]);
      const hint = /[[{].*\$\{/.test(place.text ?? '')
        ? 'Inside [ ] or { }, put quotes round a value that holds ${...}.'
        : undefined;
      throw new InputError(reason, place, hint);
    }
    this.normalise();
  }

  /** The content as plain data. */
  value(): unknown {
    try {
      return this.document.toJS({ maxAliasCount: MAX_ALIASES });
    } catch (error) {
      throw new InputError((error as Error).message, { file: this.source.file });
    }
  }

  /** The place of the value at `path`, or of its key; failing that, of the nearest parent. */
  place(path: YamlPath, part: 'value' | 'key' = 'value'): Place {
    const { node, key } = this.find(path);
    const useKey = key && (part === 'key' || !isScalar(node) || node.value === null);
    return this.placeOf(useKey ? key : node);
  }

  /** The scalar at `path` as it was typed, so that `1.50` and `007` keep their digits. */
  textAt(path: YamlPath): Token {
    const { node } = this.find(path);
    return isScalar(node) ? this.tokenOf(node) : { text: '', place: this.place(path) };
  }

  /** The entries of the top-level `params` map. */
  parameterDefaults(): Map<string, Token> {
    const { node: map, whole } = this.find(['params']);
    if (!whole || !isMap(map)) return new Map();
    const entries = map.items.map(({ key, value }): [string, Token] => {
      const name = String(isScalar(key) ? key.value : key);
      if (!isParameterName(name)) {
        throw new InputError(`${quote(name)} cannot name a parameter`, this.placeOf(key));
      }
      const scalar = this.resolved(value);
      if (isScalar(scalar) && scalar.value !== null) return [name, this.tokenOf(scalar)];
      throw new InputError('a parameter is one number or text', this.placeOf(key));
    });
    return new Map(entries);
  }

  /** Fills in `${}` everywhere, with `params` as defaults. A value that becomes a number is one. */
  expandParameters(parameters: Parameters): void {
    for (const [name, { text, place }] of this.parameterDefaults())
      parameters.declare(name, text, place);
    visit(this.document, {
      Pair: (_, pair, path) =>
        path.length === 2 && isScalar(pair.key) && pair.key.value === 'params'
          ? visit.SKIP
          : undefined,
      Scalar: (role, node) => {
        if (role === 'key' || typeof node.value !== 'string' || !node.value.includes('${')) return;
        node.value = typedValue(parameters.expand(node.value, this.tokenOf(node).place));
      },
    });
  }

  /** Reads numbers as scripts do (`1.5D-3`, a typographic minus), and refuses what cannot be data. */
  private normalise(): void {
    visit(this.document, {
      Node: (role, node, path) => {
        const refuse = (reason: string): never => {
          throw new InputError(reason, this.placeOf(node));
        };
        if (path.length > 2 * MAX_DEPTH) refuse(`the file is nested more than ${MAX_DEPTH} deep`);
        if (isAlias(node) && path.includes(node.resolve(this.document) as Node)) {
          refuse('an alias cannot stand inside its own anchor');
        }
        if (role === 'key' && !isScalar(node)) refuse('a key must be plain text');
        if (isSeq(node) && node.flow) this.refuseDecimalComma(node.items);
        if (!isScalar(node) || role === 'key') return;
        if (typeof node.value === 'number' && !Number.isFinite(node.value)) {
          refuse('a number must be finite');
        }
        if (node.type === 'PLAIN' && typeof node.value === 'string') {
          node.value = parseNumber(node.value) ?? node.value;
        }
      },
    });
  }

  /** `[1,2,3]` is a list. In `[0,5, 1]` and `[--point, 1,1,5]` the bare commas mean something else. */
  private refuseDecimalComma(items: readonly unknown[]): void {
    const tokens = items.map((item): Token => ({
      text: isScalar(item) && item.type === 'PLAIN' ? (item.source ?? '') : '',
      place: this.placeOf(item),
    }));
    const pairs = tokens
      .slice(1)
      .map((right, at) => [tokens[at], right] as const)
      .filter(([left, right]) => left.place.line === right.place.line);
    const doubtful = pairs.find((pair) => readsAsDecimalComma(...pair));
    if (!doubtful || pairs.every((pair) => joinedByComma(...pair))) return;
    throw new InputError(
      'this list mixes "," and ", ", so a decimal comma may be meant; use decimal points',
      doubtful[0].place,
      'Put quotes round one value that holds commas, as in "1,1,5".',
    );
  }

  /** The node at `path` and its key. If the path is not `whole`, those of its deepest part. */
  private find(path: YamlPath): { node: unknown; key: unknown; whole: boolean } {
    let node: unknown = this.document.contents;
    let key: unknown;
    for (const step of path) {
      const pair = this.pairIn(node, String(step));
      const child = isSeq(node) ? node.items[Number(step)] : pair?.value;
      if (!child && !pair) return { node, key, whole: false };
      [node, key] = [this.resolved(child), pair?.key];
    }
    return { node, key, whole: true };
  }

  /** The entry of a map, or of a map that `<<` merges into it. */
  private pairIn(map: unknown, name: string): Pair | undefined {
    if (!isMap(map)) return undefined;
    const named = (wanted: string): Pair | undefined =>
      map.items.find(({ key }) => isScalar(key) && (key.source === wanted || key.value === wanted));
    const merged = named(name) ? undefined : this.resolved(named('<<')?.value);
    const sources = isSeq(merged) ? merged.items : [merged];
    return (
      named(name) ?? sources.map((source) => this.pairIn(this.resolved(source), name)).find(Boolean)
    );
  }

  private resolved(node: unknown): unknown {
    return isAlias(node) ? node.resolve(this.document) : node;
  }

  /** A scalar as typed, placed at its first character inside any quotes. */
  private tokenOf(node: Scalar): Token {
    const place = this.placeOf(node);
    const column = (place.column ?? 1) + Number(node.type?.startsWith('QUOTE'));
    return { text: node.source ?? String(node.value), place: { ...place, column } };
  }

  private placeOf(node: unknown): Place {
    const [start, end] = (isNode(node) && node.range) || [0, 1];
    return this.placeAt(start, end);
  }

  private placeAt(start: number, end: number): Place {
    const { line, col } = this.counter.linePos(start);
    const row = Math.max(line - 1, 0);
    const room = (this.source.lines[row] ?? '').length - col + 1;
    return placeIn(this.source, row, col - 1, Math.min(end - start, room));
  }
}
