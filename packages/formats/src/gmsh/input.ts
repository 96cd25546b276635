import { nodesPerCell } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import { headOf, type ByteSource } from '../bytes.ts';
import { Scanner } from '../meshes/scanner.ts';
import { ELEMENT_OF_CODE, type GmshElement } from './elements.ts';

/** The numbers of an MSH file, which are the same whether it is text or binary. */
export class MshInput {
  readonly scanner: Scanner;
  readonly isBinary: boolean;
  readonly version: 2 | 4;
  private readonly sizeBytes: number;
  private readonly isBigEndian: boolean = false;
  private readonly warn: Warn;
  private readonly reduced = new Set<GmshElement>();

  /** Reads the header. */
  constructor(file: ByteSource, warn: Warn) {
    this.warn = warn;
    this.isBinary = /\$MeshFormat\s+\S+\s+1\s/i.test(headOf(file));
    const scanner = (this.scanner = new Scanner(file, this.isBinary));
    if (scanner.peek() === '$comments') scanner.skipPast('$EndComments');
    scanner.expect('$MeshFormat');
    const version = scanner.number('the version');
    if (version !== 4.1 && Math.floor(version) !== 2)
      throw scanner.error(`MSH ${version} cannot be read`, 'Save it as version 4.1 or 2.2.');
    this.version = version === 4.1 ? 4 : 2;
    scanner.integer('0 for text or 1 for binary');
    this.sizeBytes = scanner.integer('the size of a number');
    if (this.isBinary) {
      if (this.sizeBytes !== 8 && (this.sizeBytes !== 4 || this.version === 2))
        throw scanner.error(`numbers of ${this.sizeBytes} bytes cannot be read`);
      this.startData();
      const one = scanner.take(4, 'the header');
      this.isBigEndian = one.readInt32BE() === 1;
      if (!this.isBigEndian && one.readInt32LE() !== 1)
        throw scanner.error(`expected the binary number 1, found ${quote(one.toString('hex'))}`);
    }
    scanner.expect('$EndMeshFormat');
  }

  /** Binary data start on the next line. */
  startData(): void {
    if (this.isBinary) this.scanner.restOfLine();
  }

  int(what: string): number {
    if (!this.isBinary) return this.scanner.integer(what);
    const { view, at } = this.scanner.advance(4, what);
    return view.getInt32(at, !this.isBigEndian);
  }

  /** C's size_t in version 4, and an int in version 2. */
  size(what: string): number {
    if (!this.isBinary || this.version === 2 || this.sizeBytes === 4) return this.int(what);
    const [first, second] = [this.int(what) >>> 0, this.int(what) >>> 0];
    return this.isBigEndian ? first * 2 ** 32 + second : second * 2 ** 32 + first;
  }

  count(what: string, size = 2): number {
    return this.scanner.room(this.size(`the number of ${what}`), what, size);
  }

  real(what: string): number {
    if (!this.isBinary) return this.scanner.number(what);
    const { view, at } = this.scanner.advance(8, what);
    return view.getFloat64(at, !this.isBigEndian);
  }

  endRow(what: string): void {
    if (!this.isBinary) this.scanner.endLine(what);
  }

  element(): GmshElement {
    const code = this.int('an element type');
    const element = ELEMENT_OF_CODE.get(code);
    if (!element) {
      const hint = 'Elements of first and second order can be read.';
      throw this.scanner.error(`Fieldline has no cell for Gmsh's element type ${code}`, hint);
    }
    const { type, width } = element;
    if (width > nodesPerCell(type) && !this.reduced.has(element)) {
      this.reduced.add(element);
      const loss = `elements of ${width} nodes are read as ${type}, without the middles of their faces`;
      this.warn(loss, this.scanner.place());
    }
    return element;
  }

  nodesOf({ type, width }: GmshElement): number[] {
    const nodes: number[] = [];
    for (let n = 0; n < width; n++) nodes.push(this.size(`a node of a ${type}`));
    this.endRow('the nodes of an element');
    return nodes;
  }
}
