import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  visit,
  type Document,
  type Pair,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { InputError, quote, type Place } from './diagnostics.ts';
import { parseNumber, plainMinus } from './numbers.ts';
import { isParameterName, typedValue, type Parameters } from './parameters.ts';
import type { Source } from './source.ts';
import { spellingIn } from './suggest.ts';
import { joinedByComma, readsAsDecimalComma, type Token } from './tokens.ts';
import { Aliases } from './yaml-aliases.ts';
import { MAX_YAML_DEPTH, parseYaml, type ParsedYaml } from './yaml-parse.ts';

export type YamlPath = readonly (string | number)[];

/** A parsed YAML file that can say where each of its values stands. */
export class YamlFile {
  readonly source: Source;
  private readonly document: Document;
  private readonly placeAt: ParsedYaml['placeAt'];
  private readonly aliases = new Aliases();
  /** The entries of each map, by key as it is typed and as it is read. */
  private readonly entries = new Map<YAMLMap, Map<string, Pair>>();

  constructor(source: Source) {
    this.source = source;
    ({ document: this.document, placeAt: this.placeAt } = parseYaml(source));
    this.normalise();
    this.respellKeys([], ['params']);
  }

  /** Gives each key of the map at `path` the letter case that it has among `known`. */
  respellKeys(path: YamlPath, known: readonly string[]): void {
    for (const map of this.mapsOf(this.find(path).node)) {
      const entries = this.entries.get(map);
      for (const pair of map.items) {
        const { key } = pair;
        if (!isScalar(key) || typeof key.value !== 'string') continue;
        const name = spellingIn(known, key.value);
        if (name === key.value) continue;
        if (entries?.has(name)) {
          const reason = `${quote(name)} is here twice: letter case does not tell keys apart`;
          throw new InputError(reason, this.placeOf(key));
        }
        key.value = name;
        entries?.set(name, pair);
      }
    }
  }

  /** Gives the word at `path` the letter case that it has among `known`. */
  respellValue(path: YamlPath, known: readonly unknown[]): void {
    const { node, whole } = this.find(path);
    if (!whole || !isScalar(node) || typeof node.value !== 'string') return;
    const name = spellingIn(known.map(String), node.value);
    const value = known.find((one) => String(one) === name);
    if (value !== undefined) [node.value, node.source] = [value, name];
  }

  /** The content as plain data. */
  value(): unknown {
    try {
      return this.document.toJS({ maxAliasCount: -1 });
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
        const holders = path.filter(isNode);
        if (holders.length > MAX_YAML_DEPTH)
          refuse(`the file is nested more than ${MAX_YAML_DEPTH} deep`);
        this.aliases.note(node, holders, refuse);
        if (isMap(node)) this.entries.set(node, this.indexOf(node));
        if (role === 'key' && !isScalar(node)) refuse('a key must be plain text');
        if (isSeq(node) && node.flow) this.refuseDecimalComma(node.items);
        if (!isScalar(node) || role === 'key') return;
        if (typeof node.value === 'number' && !Number.isFinite(node.value)) {
          refuse('a number must be finite');
        }
        if (node.type === 'PLAIN' && typeof node.value === 'string') {
          const value = parseNumber(node.value);
          if (value !== undefined) [node.value, node.source] = [value, plainMinus(node.value)];
        }
      },
    });
  }

  private indexOf(map: YAMLMap): Map<string, Pair> {
    const entries = new Map<string, Pair>();
    for (const pair of map.items) {
      const { key } = pair;
      if (!isScalar(key)) continue;
      const names = [key.source ?? '', String(key.value)];
      if (key.source !== '<<' && entries.has(names[1]))
        throw new InputError('map keys must be unique', this.placeOf(key));
      for (const name of names) entries.set(name, pair);
    }
    return entries;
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
    for (const own of this.mapsOf(map)) {
      const pair = this.entries.get(own)?.get(name);
      if (pair) return pair;
    }
    return undefined;
  }

  /** A map, then those that it merges, each once. */
  private mapsOf(node: unknown): Set<YAMLMap> {
    const maps = new Set<YAMLMap>();
    const add = (map: unknown): void => {
      if (!isMap(map) || maps.has(map)) return;
      maps.add(map);
      const merged = this.resolved(this.entries.get(map)?.get('<<')?.value);
      for (const other of isSeq(merged) ? merged.items : [merged]) add(this.resolved(other));
    };
    add(node);
    return maps;
  }

  private resolved(node: unknown): unknown {
    return isAlias(node) ? this.aliases.targetOf(node) : node;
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
}
