import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gridDomain } from '@fieldline/fem';
import { bareResult, meshResult, readMdf } from '@fieldline/formats';
import { execute, withFile } from '@fieldline/toolkit';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { describe, expect, onTestFinished, test } from 'vitest';
import { project, readText, writeFiles } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { blockMesh } from '../../fem/test/blocks.ts';
import { meshed, solve } from '../../heatwave/test/solving.ts';
import { analyzeTool } from '../src/analysis/tool.ts';
import { drawResult } from '../src/plot/draw.ts';
import { sectionOf } from '../src/plot/section.ts';
import { plotTool } from '../src/plot/tool.ts';
import { withRegion } from '../src/results.ts';
import { groups, place } from './views.ts';

const run = async (tool, folder, input, search = []) =>
  (await execute(tool, join(folder, input), { search })).summary;

function plot(folder, view, flags = {}) {
  writeFiles(folder, { 'v.yaml': `version: 1\nsize: [600, 450]\n${view}` });
  return run(plotTool(flags), folder, 'v.yaml');
}

/** T = 10 x, with x from 0 to 10. */
async function bar() {
  const parts = [BACKGROUND, part('BoundXDn', 2), part('BoundXUp', 3)];
  const folder = await meshed(meshScript(['0 10 N 7', '0 10 N 3', '0 10 N 2'], parts));
  return (await solve(folder, ['Cond 1 2', 'Fixed 2 0', 'Fixed 3 100'])).out;
}

describe('SVG', () => {
  test('a slice is one shape for each band, with its share of the area, and text stays text', async () => {
    const folder = await bar();
    const view =
      'title: "<b>office</b> & \\x01"\nslice: { file: case.001, window: { x: [0, 10] } }';
    expect((await plot(folder, view, { to: 'SVG' })).writes).toEqual([
      expect.stringMatching(/v\.svg$/),
    ]);
    const svg = readText(folder, 'v.svg');
    expect(svg).toContain('>&#60;b&#62;office&#60;/b&#62; &#38;  </text>');
    expect(svg).not.toContain('<image');
    const areas = [...svg.matchAll(/<path fill="#\w+" [^>]* d="([^"]*)"/g)].map(([, path]) =>
      path
        .split('M')
        .slice(1)
        .reduce((sum, loop) => {
          const points = groups(loop.match(/[\d.]+/g).map(Number), 2);
          return points.reduce(
            (own, [x, y], at) => own + (x * points.at(at - 1)[1] - y * points.at(at - 1)[0]) / -2,
            sum,
          );
        }, 0),
    );
    // The frame is 162 units by 194.
    expect(areas.map((area) => area / (162 * 194))).toEqual(
      Array(20).fill(expect.closeTo(0.05, 3)),
    );
  });

  test.each([
    'scale: log\nlimits: [1, 100]\nslice: { file: case.001, window: { x: [0.5, 8] } }',
    'quantity: region\nslice: { file: case.001, elements: false }',
  ])('another reader paints it as the PNG is: %j', async (view) => {
    const folder = await bar();
    const rows = [];
    for (const to of ['png', 'svg']) {
      await plot(folder, view, { to });
      const pen = createCanvas(600, 450).getContext('2d');
      pen.drawImage(await loadImage(readFileSync(join(folder, `v.${to}`))), 0, 0);
      rows.push(groups([...pen.getImageData(136, 200, 235, 1).data], 4).map(String));
    }
    const [png, svg] = rows;
    const inner = [...png.keys()].filter((x) => png[x - 2] === png[x] && png[x] === png[x + 2]);
    expect(inner.length).toBeGreaterThan(100);
    expect(inner.map((x) => svg[x])).toEqual(inner.map((x) => png[x]));
  });

  test('a script chooses it by name, a surface is an image in it, and other formats are refused', async () => {
    const folder = await bar();
    writeFiles(folder, {
      'a.fpv': '2D/3D: 3D',
      'a.scr': 'Input case.001\nPlot a b.svg 400 300\nEndFile',
    });
    await run(analyzeTool({}), folder, 'a.scr');
    expect(readText(folder, 'b.svg')).toMatch(
      /<svg .*width="400" height="300".*<image .*>Temperature</s,
    );
    expect((await plot(folder, 'slice: { file: case.001 }', { to: 'eps' })).error).toContain(
      '--to takes png or svg',
    );
    expect(
      (await plot(folder, 'animate: time\nslice: { file: case.001 }', { to: 'svg' })).error,
    ).toContain('an animation is a GIF');
  });
});

describe('layers and nodes', () => {
  async function ball() {
    const parts = [
      BACKGROUND,
      part('Sphere', 2, 'Fab 2.6', 'Surface Region 1'),
      part('BoundXUp', 3),
    ];
    const folder = await meshed(meshScript(['-4 4 1', '-5 5 1', '-6 6 1'], parts));
    const grid = withFile(join(folder, 'case.mdf'), (file) => readMdf(file));
    return { folder, grid, result: withRegion(bareResult(gridDomain(grid))) };
  }

  test.each([
    ['x', 2],
    ['y', 10],
    ['z', 7],
  ])('the layer %s %i is the nodes of that index, each with its region', async (normal, layer) => {
    const { grid, result } = await ball();
    const { nx, ny, nz, x, y, z, nodeRegion } = grid;
    const axis = 'xyz'.indexOf(normal);
    const nodes = [...nodeRegion.keys()].filter(
      (node) => [node % nx, Math.floor(node / nx) % ny, Math.floor(node / nx / ny)][axis] === layer,
    );
    const key = (point) =>
      point
        .slice(0, 3)
        .map((own) => (own + 9).toFixed(5))
        .join();
    const keys = nodes.map((node) => key([x[node], y[node], z[node]]));
    const { sheet, marks } = sectionOf(result, { place }, { normal, layer, style: 'nodes' });
    expect(new Set(groups(sheet.corners, 4).map(key))).toEqual(new Set(keys));
    expect(sheet.ends).toHaveLength(((nx - 1) * (ny - 1) * (nz - 1)) / ([nx, ny, nz][axis] - 1));
    const dots = [...marks].flatMap(([region, ends]) =>
      groups(ends, 6).map((dot) => [key(dot), region]),
    );
    expect(new Map(dots)).toEqual(new Map(keys.map((own, at) => [own, nodeRegion[nodes[at]]])));
    for (const end of groups(sheet.outlines, 3)) expect(new Map(dots).get(key(end))).toBe(2);
    expect(sheet.outlines.length > 0).toBe(normal !== 'y');
  });

  test('a plot of nodes has a dot for each, and shows a region that has no elements', async () => {
    const { result } = await ball();
    const { drawing, range } = drawResult(result, { place, slice: { layer: 0, style: 'nodes' } });
    const dots = drawing.marks
      .flatMap(({ marks = [] }) => marks)
      .filter(({ kind }) => kind === 'dots');
    expect([range, dots.map(({ points }) => points.length)]).toEqual([
      [1, 3],
      [88, 11],
    ]);
  });

  test('what has no meaning is refused', async () => {
    const folder = await bar();
    for (const [view, cause] of [
      ['slice: { file: case.001, layer: 3 }', 'v.yaml:3:33: the layers along z run from 0 to 2'],
      ['slice: { file: case.001, layer: 1, at: 1 }', '"at" or "layer", not both'],
      ['slice: { file: case.001, style: nodes }', 'a plane passes between the nodes'],
      ['quantity: T\nslice: { file: case.001, layer: 1, style: nodes }', 'no other quantity'],
    ])
      expect((await plot(folder, view)).error).toContain(cause);
    const loose = meshResult(blockMesh('hexahedron', 1));
    expect(() => sectionOf(loose, { place }, { layer: 0 })).toThrow('only a structured mesh');
  });
});

test('the file of a flag is looked for in the search folders, then the current one, then beside the operand', async () => {
  const out = await bar();
  const [searched, current] = [project({}), project({})];
  const files = {
    'f.fpv': '2D/3D: 2D',
    'f.scr': 'EndFile',
    'f.cfg': 'Interpolation\nOwn = &Temperature\nEnd\nEndFile',
  };
  const before = process.cwd();
  onTestFinished(() => process.chdir(before));
  process.chdir(current);
  for (const folder of [out, current, searched]) {
    writeFiles(folder, files);
    for (const tool of [
      plotTool({ view: 'f' }),
      analyzeTool({ script: 'f' }),
      analyzeTool({ configuration: 'f', point: '1,1,1' }),
    ]) {
      const { reads, error } = await run(tool, out, 'case.001', [searched]);
      const found = reads
        .filter((name) => /\bf\.\w+$/.test(name))
        .map((name) => dirname(resolve(out, name)));
      expect([error, found]).toEqual([undefined, [folder]]);
    }
  }
});

test('a numbered contour line has its value written where the field has it', () => {
  const mesh = blockMesh('quad', [10, 10]);
  const values = Float64Array.from(groups([...mesh.points], 3), ([x]) => 1000 + x);
  const result = meshResult({ ...mesh, nodeFields: [{ name: 'level', components: 1, values }] });
  const slice = { style: 'numbered', levels: [1000.25, 1000.26, 1000.75] };
  const { drawing, frame } = drawResult(result, { place, quantity: 'level', slice });
  const numbers = drawing.marks.filter(({ kind, size }) => kind === 'text' && size === 10);
  expect(numbers.map(({ text, at: [x] }) => [text, (x - frame.left) / frame.width])).toEqual(
    slice.levels.map((level) => [String(level), expect.closeTo(level - 1000, 6)]),
  );
});

test('contour lines of a value that jumps between elements follow its means at the nodes', () => {
  const field = { name: 'steps', components: 1, values: Float64Array.of(1, 2) };
  const result = meshResult({ ...blockMesh('quad', [2, 1]), cellFields: [field] });
  const slice = { style: 'numbered', levels: [1.25] };
  const { drawing, frame } = drawResult(result, { place, quantity: 'steps', slice });
  const [x] = drawing.marks.find(({ text, size }) => text === '1.25' && size === 10).at;
  expect((x - frame.left) / frame.width).toBeCloseTo(0.25, 6);
});
