// The mesh objects of a deck, and their nodes' attributes.
import { indicesWhere, meshDimension, newMesh, type Mesh, type Vector3 } from '@fieldline/mesh';
import { InputError, quote, suggest, type Place, type Token } from '@fieldline/script';
import { Listing, type Job } from '@fieldline/toolkit';
import { requireRoomFor } from '../delaunay/points.ts';
import { isSimplicial, keepCells, numbersFrom } from '../edit/cells.ts';
import { joinMeshes } from '../edit/join.ts';
import { nodeCountOf, type Interpolation } from '../edit/nodes.ts';
import { toWorld, WORLD, type Frame } from '../geometry/coordinates.ts';
import { Geometry } from '../geometry/geometry.ts';

/** The codes of the attribute `itp`. */
export const NODE_TYPES = {
  int: 0,
  ini: 2,
  rfl: 10,
  fre: 11,
  irb: 12,
  ifb: 13,
  mrg: 20,
  dud: 21,
  par: 41,
} as const;

export interface Attribute {
  get(node: number): number;
  set(node: number, value: number): void;
}

export function lookUp<Value>(
  known: ReadonlyMap<string, Value>,
  { text, place }: Token,
  what: string,
): Value {
  const value = known.get(text) ?? [...known].find(([name]) => isSame(name, text))?.[1];
  if (value !== undefined) return value;
  throw new InputError(`there is no ${what} ${quote(text)}.${suggest(text, known.keys())}`, place);
}

export function isSame(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** A mesh that always has node regions and the field `itp`. Its node groups are the psets. */
export class MeshObject {
  readonly interpolations = new Map<string, Interpolation>();
  /** By field: what a new point gets. */
  readonly defaults = new Map<string, number>();
  readonly permanent = new Set<string>();
  /** Those that the last command made. */
  latest: Int32Array = new Int32Array();
  private own = newMesh(new Float64Array(), []);

  constructor(mesh?: Mesh, like?: MeshObject) {
    this.mesh = structuredClone(mesh ?? this.own);
    this.latest = numbersFrom(0, this.count);
    like?.interpolations.forEach((value, name) => this.interpolations.set(name, value));
    like?.defaults.forEach((value, name) => this.defaults.set(name, value));
    like?.permanent.forEach((name) => this.permanent.add(name));
  }

  get mesh(): Mesh {
    return this.own;
  }

  set mesh(mesh: Mesh) {
    const count = nodeCountOf(mesh);
    const isTypes = ({ name }: { name: string }): boolean => /^itp1?$/.test(name);
    const given = mesh.nodeFields.find(isTypes)?.values ?? new Int32Array(count);
    const values = given instanceof Int32Array ? given : new Int32Array(given);
    this.own = {
      ...mesh,
      nodeRegion: mesh.nodeRegion ?? new Int32Array(count),
      nodeFields: [
        { name: 'itp', components: 1, values },
        ...mesh.nodeFields.filter((field) => !isTypes(field)),
      ],
    };
  }

  get count(): number {
    return nodeCountOf(this.own);
  }

  get types(): Int32Array {
    return this.own.nodeFields[0].values as Int32Array;
  }

  isLive(node: number): boolean {
    return this.types[node] !== NODE_TYPES.dud && this.types[node] !== NODE_TYPES.mrg;
  }

  liveNodes(): Int32Array {
    return indicesWhere(this.count, (node) => this.isLive(node));
  }

  /** They keep their numbers, but are left out of everything, with their cells. */
  remove(nodes: Iterable<number>): void {
    for (const node of nodes) this.types[node] = NODE_TYPES.dud;
    this.mesh = keepCells(this.own, (own) => own.every((node) => this.isLive(node)));
  }

  append(part: Mesh, place: Place): void {
    const first = this.count;
    requireRoomFor(first + nodeCountOf(part), place);
    if (!part.points.every(Number.isFinite))
      throw new InputError('this puts a point at infinity, or nowhere', place);
    this.mesh = joinMeshes(this.own, part, (name) => this.defaults.get(name) ?? 0);
    this.latest = numbersFrom(first, this.count - first);
  }

  addPoints(points: readonly Vector3[], place: Place): void {
    this.append(newMesh(Float64Array.from(points.flat()), []), place);
  }

  attribute(name: Token): Attribute {
    const { points, nodeRegion, nodeFields } = this.own;
    const column = (values: Int32Array | Float64Array, width = 1, at = 0): Attribute => ({
      get: (node) => values[width * node + at],
      set(node, value) {
        const isWhole = values instanceof Int32Array;
        if (isWhole ? (value | 0) !== value : !Number.isFinite(value)) {
          const reason = `${quote(name.text)} would become ${value} at point ${node + 1}`;
          throw new InputError(isWhole ? `${reason}, but holds whole numbers` : reason, name.place);
        }
        values[width * node + at] = value;
      },
    });
    const attributes = new Map([
      ...['x', 'y', 'z'].flatMap((letter, axis) =>
        [letter, `${letter}ic`].map((spelling) => [spelling, column(points, 3, axis)] as const),
      ),
      ...['imt', 'imt1'].map((spelling) => [spelling, column(nodeRegion as Int32Array)] as const),
      ['itp1', column(this.types)],
      ...nodeFields.flatMap((field) =>
        field.components === 1 ? [[field.name, column(field.values)] as const] : [],
      ),
    ]);
    return lookUp(attributes, name, 'attribute');
  }
}

/** The mesh, which must be of tetrahedra or of triangles. */
export function simplicialMesh({ mesh }: MeshObject, place: Place): Mesh {
  if (meshDimension(mesh) >= 2 && isSimplicial(mesh)) return mesh;
  const hint = `Put ${meshDimension(mesh) >= 2 ? 'hextotet' : 'search'} before it.`;
  throw new InputError('this needs a mesh of tetrahedra or triangles', place, hint);
}

export class Deck {
  readonly job: Job;
  readonly listing = new Listing();
  readonly geometry = new Geometry();
  readonly objects = new Map([['-default-', new MeshObject()]]);
  /** By object, from its latest `search`: each curved material's excess, as a share of its true volume. */
  readonly volumeErrors = new Map<
    MeshObject,
    { errors: ReadonlyMap<number, number>; place: Place }
  >();
  currentName = '3dmesh';
  frame: Frame = WORLD;
  savedFrame: Frame = WORLD;

  constructor(job: Job) {
    this.job = job;
  }

  /** It comes into being when it is first used. */
  get current(): MeshObject {
    return this.objects.get(this.currentName) ?? this.create(this.currentName);
  }

  nameOf(token?: Token): string {
    if (!token || token.text === '' || /^-(cmo|def)-$/i.test(token.text)) return this.currentName;
    return [...this.objects.keys()].find((name) => isSame(name, token.text)) ?? token.text;
  }

  object(token?: Token): MeshObject {
    const isCurrent = !token || this.nameOf(token) === this.currentName;
    return isCurrent ? this.current : lookUp(this.objects, token, 'mesh object');
  }

  create(name: string): MeshObject {
    const template = this.objects.get('-default-') as MeshObject;
    return this.define(name, new MeshObject(template.mesh, template));
  }

  /** The new object becomes the current one. */
  define(name: string, object: MeshObject): MeshObject {
    this.objects.set(name, object);
    if (name !== '-default-') this.currentName = name;
    return object;
  }

  /** From the coordinate system in force. */
  world(point: Vector3): Vector3 {
    return toWorld(this.frame, point);
  }
}
