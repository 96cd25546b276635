// The parts of a metamesh script in their foundation grid.
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  ShaderMaterial,
  type Object3D,
} from 'three';
import { clipSegments, clipTriangles } from '../../plot/clip-chain.ts';
import { channels } from '../../plot/colours.ts';
import type { Interval, Preview, PreviewItem } from '../protocol.ts';
import { coloursOf, type Showing } from './part-list.ts';
import { LIT, Scene3D, segments, SEEN } from './scene.ts';

const CHOSEN = '#ff9d3c';
/** More lines than this along an axis would be a grey sheet. */
const MOST_LINES = 400;

export class PartsScene {
  readonly scene = new Scene3D();
  /** Told the index, among the preview's items, of the one that was clicked, and whether it joins the choice. */
  onPick: (item: number, isAdded: boolean) => void = () => {};
  private targets: Object3D[] = [];

  constructor() {
    this.scene.onClick = (event): void => {
      const { hits } = this.scene.pick(event, this.targets);
      const hit = hits.find(({ object }) => !object.userData.isGlass) ?? hits[0];
      if (hit)
        this.onPick(
          hit.object.userData.item as number,
          event.ctrlKey || event.metaKey || event.shiftKey,
        );
    };
  }

  show(
    { grid, items }: Preview,
    showingOf: (item: PreviewItem) => Showing,
    hasGrid: boolean,
  ): void {
    const box = grid.map((axis): Interval => [axis[0], axis[axis.length - 1]]);
    const origin = box.map(([low, high]) => (low + high) / 2);
    const near = (values: readonly number[]): Float32Array =>
      Float32Array.from(values, (value, at) => value - origin[at % 3]);
    const colours = coloursOf(items);
    this.targets = items.flatMap((own, item) => {
      const { triangles, segments: ends, region } = own;
      const { look, cuts, isChosen } = showingOf(own);
      if (look === 'hidden') return [];
      const isGlass = look === 'glass';
      const walls = box.map((_, axis): Interval => cuts[axis] ?? [-Infinity, Infinity]);
      const object =
        triangles.length > 0
          ? solid(
              near(cuts.some(Boolean) ? clipTriangles(triangles, walls) : triangles),
              isChosen ? CHOSEN : colours.fill(region),
              isGlass,
              item,
            )
          : segments(near(clipSegments(ends, walls)), isChosen ? CHOSEN : colours.line(region));
      object.userData = { item, isGlass };
      return [object];
    });
    const lines = hasGrid ? [segments(near(wallLines(grid, box)), '#8792a3', 0.3)] : [];
    this.scene.show({ box, origin, unit: '' }, [...lines, ...this.targets]);
  }
}

/** Where two parts share a face, the later is in front, as it is in the mesh. */
function solid(corners: Float32Array, colour: string, isGlass: boolean, order: number): Mesh {
  const material = new ShaderMaterial({
    vertexShader: `${SEEN} void main() { see(); }`,
    fragmentShader: `${LIT} uniform vec4 colour; void main() { gl_FragColor = vec4(lit(colour.rgb), colour.a); }`,
    uniforms: {
      colour: { value: [...channels(colour).map((part) => part / 255), isGlass ? 0.16 : 1] },
    },
    side: DoubleSide,
    transparent: isGlass,
    depthWrite: !isGlass,
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: Math.max(4, 400 - 20 * order),
  });
  return new Mesh(
    new BufferGeometry().setAttribute('position', new BufferAttribute(corners, 3)),
    material,
  );
}

/** On the three walls that are behind the parts in the first view. */
function wallLines(grid: Preview['grid'], box: readonly Interval[]): number[] {
  const walls = [box[0][0], box[1][1], box[2][0]];
  return walls.flatMap((level, normal) =>
    [1, 2].flatMap((turn) => {
      const along = (normal + turn) % 3;
      const across = (normal + 3 - turn) % 3;
      const positions = grid[along].filter(
        (_, at, all) => at % Math.ceil(all.length / MOST_LINES) === 0,
      );
      return positions.flatMap((position) =>
        box[across].flatMap((end) =>
          [0, 1, 2].map((axis) => (axis === normal ? level : axis === along ? position : end)),
        ),
      );
    }),
  );
}
