// The viewer's page in a real browser.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchChromium } from '../tools/chromium.ts';
import { describeWith, fieldline, project, readText, ROOT, writeFiles } from './support/index.ts';
import { BACKGROUND, meshScript, part } from './support/scripts.ts';
import { BAR, MARKUP, startViewer } from './support/viewer.ts';

let browser;

/** The test fails if the page logs an error, or asks anything of another server. */
async function open(folder, ...args) {
  const address = await startViewer(folder, ...args);
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  const faults = [];
  page.setDefaultTimeout(60_000);
  page.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on(
    'request',
    (own) =>
      own.url().includes(address.origin) || own.url().startsWith('data:') || faults.push(own.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address.href);
  return page;
}

async function run(folder, ...args) {
  const { code, stderr, json } = await fieldline(folder, [...args, '--json']);
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return json;
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click();
const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const settled = (page, selector) => page.waitForSelector(`[aria-busy=false] ${selector}`);
const scriptOf = async (page) => (await page.locator('.cm-line').allTextContents()).join('\n');

async function spot(page, selector, across, down) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + across * width, y + down * height];
}

async function readout(page) {
  const where = await page.locator('.readout output').textContent();
  const rows = await page
    .locator('.readout tr')
    .evaluateAll((all) =>
      all.map((row) => [row.cells[0].textContent, row.querySelector('data').value]),
    );
  return {
    where: where.split(', ').map(Number),
    values: Object.fromEntries(rows.map(([name, value]) => [name, Number(value)])),
  };
}

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return readFileSync(await download.path());
}

async function enter(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

async function retype(page, line, text) {
  await page.locator('.cm-line', { hasText: line }).first().click();
  await page.keyboard.press('End');
  await page.keyboard.press('Shift+Home');
  await page.keyboard.insertText(text);
}

function withExamples(...names) {
  const folder = project(BAR);
  for (const name of names) cpSync(join(ROOT, 'examples', name), folder, { recursive: true });
  return folder;
}

const PLATE = `* A plate.
Global
  XMesh
    0 10 1
  End
  YMesh
    0 10 1
  End
End
Region Fill
  * Its rim.
  Rectangle 0 0 10 10
End
EndFile
`;

describeWith('chromium', Boolean(CHROMIUM), 'the viewer', () => {
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  const HEAT = [
    ['metamesh', 'bar.min'],
    ['heatwave', 'bar.win'],
  ];
  test.each([
    ['bar.mdf', [], HEAT.slice(0, 1)],
    ['bar.001', [], HEAT],
    ['bar.001.vtu', [], [...HEAT, ['convert', 'bar.001', '--to', 'vtu']]],
    ['sod.mou', ['sod'], [['mesh2d', 'sod.min']]],
    [
      'sod.001',
      ['sod'],
      [
        ['mesh2d', 'sod.min'],
        ['kb2', 'sod.kin'],
      ],
    ],
    [
      'guide.aou',
      ['microwave-heating'],
      [
        ['metamesh', 'guide.min'],
        ['aether', 'guide.ain'],
      ],
    ],
  ])('a click on %s reads what analyze does', async (file, examples, commands) => {
    const folder = withExamples(...examples);
    for (const command of commands) await run(folder, ...command);
    const page = await open(folder, file);
    await settled(page, '.flat img');
    await page.mouse.click(...(await spot(page, '.flat img', 0.413, 0.49)));
    const { where, values } = await readout(page);
    expect(Object.keys(values)).not.toHaveLength(0);
    expect(values).toEqual((await run(folder, 'analyze', file, `--point=${where.join()}`)).values);
    await press(page, '3D');
    await settled(page, '.solid canvas');
    expect(await page.getByRole('alert', { includeHidden: true }).textContent()).toBe('');
  });

  test('a click with Ctrl snaps to round values', async () => {
    const folder = project(BAR);
    const page = await open(folder, 'bar.yaml');
    await settled(page, '.flat img');
    await page.keyboard.down('Control');
    await page.mouse.click(...(await spot(page, '.flat img', 0.413, 0.49)));
    const { where, values } = await readout(page);
    expect([where[0] % 0.5, values.temperature]).toEqual([0, expect.closeTo(10 * where[0], 3)]);
  });

  test('saving a script changes the result and keeps the camera, and the saved view is one for plot', async () => {
    const folder = project(BAR);
    const page = await open(folder, 'bar.yaml');
    await settled(page, '.flat img');
    await press(page, '3D');
    await settled(page, '.solid canvas');
    expect(await page.locator('.regions').textContent()).toBe(`1 ${MARKUP}`);
    expect(await page.locator('h1').textContent()).toBe(MARKUP);
    expect(await page.locator('img').count()).toBe(0);
    await press(page, 'Z');
    await page.mouse.click(...(await spot(page, '.solid canvas', 0.6, 0.52)));
    const before = await readout(page);
    expect(before.where[2]).toBeCloseTo(2, 3);
    expect(before.values.temperature).toBeCloseTo(10 * before.where[0], 3);

    await press(page, 'bar.win');
    await retype(page, 'Fixed(3)', 'Fixd(3) = 50');
    await eventually(() => page.locator('.problems').textContent()).toMatch(/Line 5: .*Fixd/);
    await retype(page, 'Fixd(3)', '');
    await page.keyboard.type('Fixe');
    await page
      .locator('.cm-completionLabel', { hasText: /^Fixed$/ })
      .first()
      .click();
    await page.keyboard.insertText('(3) = 50');
    await page.keyboard.press('Control+s');
    await eventually(async () => (await readout(page)).values.temperature).toBeCloseTo(
      5 * before.where[0],
      3,
    );
    expect(readText(folder, 'bar.win')).toBe(BAR['bar.win'].replace('100', '50'));

    const view = (await downloaded(page, 'Save view')).toString();
    expect(view).toContain('elevation: 90');
    writeFiles(folder, { 'view.yaml': view });
    const { metrics } = await run(folder, 'plot', 'view.yaml', '--search', 'out/bar/heat');
    expect(metrics).toMatchObject({ minValue: 0, maxValue: 50 });
    expect(await downloaded(page, 'PNG')).toEqual(readFileSync(join(folder, 'view.png')));

    writeFiles(folder, { 'bar.win': `* changed\n${BAR['bar.win']}` });
    await retype(page, 'Cond(1)', 'Cond(1) = 7');
    await press(page, 'Save');
    await eventually(() => page.locator('.conflict').textContent()).toContain('changed on disk');
    expect(await scriptOf(page)).toContain('Cond(1) = 7');
    await page.locator('button.step', { hasText: 'heat' }).click();
    await eventually(() => page.locator('.page').textContent()).toContain('maxTemperature100');
  });

  test('a run in time has a slider, scans, and traces with a cursor; an .FPV view loads', async () => {
    const dynamic =
      'Dens(1) = 1000\nCp(1) = 200\nTMax 40\nSetTime 0.5\nSetTime 40\nHistory 5 2 1\nEndFile';
    const folder = project({
      ...BAR,
      'bar.win': BAR['bar.win'].replace('EndFile', dynamic),
      'side.fpv': 'Program: AMaze\n2D/3D: 2D\nSliceAxis: YAxis\n',
    });
    for (const command of HEAT) await run(folder, ...command);
    const page = await open(folder, 'bar.002');
    await settled(page, '.flat img');
    await page.mouse.move(...(await spot(page, '.flat img', 0.3, 0.49)));
    await page.mouse.down();
    await page.mouse.move(...(await spot(page, '.flat img', 0.6, 0.49)));
    await page.mouse.up();
    const excess = async () => {
      const [, row] = (await downloaded(page, 'CSV')).toString().split('\n');
      const [, x, , , temperature] = row.split(',').map(Number);
      return temperature - 10 * x;
    };
    expect(await excess()).toBeCloseTo(0, 2);
    await page.getByLabel('Time', { exact: true }).fill('0');
    await eventually(excess).toBeLessThan(-10);
    await page.locator('input[type=file]').setInputFiles(join(folder, 'side.fpv'));
    await page.getByLabel('y =').waitFor();

    await press(page, 'bar.p01');
    await page.locator('.trace-stage .u-over').waitFor();
    const cells = await page.locator('.cursor-values td').allTextContents();
    // T(t) = 50 − Σ (200 / nπ) sin(nπ/2) exp(−n²π²t/10), whose integral falls 62.5 short of 50 t.
    expect(cells.slice(1, 3)).toEqual(['40', '50']);
    expect(Number(cells[4])).toBeCloseTo(2000 - 62.5, -0.5);
  });

  test('parts are previewed, picked, added, moved and sketched, and the comments stay', async () => {
    const folder = project(BAR);
    const page = await open(folder, 'bar.min');
    await page.waitForSelector('.solid canvas');
    await retype(page, '0 10 1', '0 10 0.5');
    await page.getByText('21 × 5 × 3').waitFor();
    await page.getByLabel('Add a part').selectOption('Extrusion');
    await page.getByRole('button', { name: 'Extrusion' }).waitFor();
    await enter(page, 'Fab', '1');
    await press(page, 'Sketch the outline');
    await press(page, 'Fillet');
    await enter(page, 'Corner size', '0.1');
    await enter(page, 'Point', '0.2 0.2');
    await eventually(() => scriptOf(page)).toContain('A 0.2 0.1 0.1 0.2 0.1 0.1 S');
    await press(page, 'Back to the parts');
    await page.getByRole('button', { name: 'BoundXDn' }).click();
    await press(page, 'Z');
    await page.mouse.click(...(await spot(page, '.solid canvas', 0.5, 0.495)));
    await eventually(() => page.getByLabel('Type').inputValue()).toBe('Extrusion');
    await enter(page, 'Move by', '1 0 0');
    await press(page, 'Save');
    await eventually(() => readText(folder, 'bar.min')).toContain('Shift 6 2 1');
    expect(readText(folder, 'bar.min')).toContain('* The bar itself.');
  });

  test('a mirrored picture, a layer and its nodes are saved as a view, and as the SVG that plot writes', async () => {
    const folder = project(BAR);
    for (const command of HEAT) await run(folder, ...command);
    const page = await open(folder, 'bar.001');
    await page.getByLabel('Mirror y').selectOption('4');
    await page.getByLabel('Style').selectOption('nodes');
    await enter(page, 'Layer', '2');
    writeFiles(folder, { 'view.yaml': (await downloaded(page, 'Save view')).toString() });
    await run(folder, 'plot', 'view.yaml', '--to', 'svg');
    const svg = (await downloaded(page, 'SVG')).toString();
    expect(svg).toBe(readText(folder, 'view.svg'));
    expect(svg).toContain('Regions on layer 2, near z = 2 mm, mirrored in y = 4');
    expect(svg.match(/<circle/g)).toHaveLength(2 * 11 * 5);
    expect(svg).not.toContain(MARKUP);
  });

  test('several parts are chosen, cut in the preview, copied and moved together', async () => {
    const balls = [2, 8].map((x) => part('Sphere', 2, 'Fab 2', `Shift ${x} 2 2`));
    const folder = project({
      'balls.min': meshScript(['0 10 1', '0 4 1', '0 4 1'], [BACKGROUND, ...balls]),
    });
    const page = await open(folder, 'balls.min');
    const choose = (index, ...modifiers) =>
      page.locator('.part button').nth(index).click({ modifiers });
    const pickedAtBall = async () => {
      await page.mouse.click(...(await spot(page, '.solid canvas', 0.3, 0.5)));
      return page.getByLabel('Type').inputValue();
    };
    await press(page, 'Z');
    expect(await pickedAtBall()).toBe('Sphere');
    await enter(page, 'Cut x', '3.9 10');
    expect(await pickedAtBall()).toBe('Box');
    await choose(1);
    await choose(2, 'Control');
    await press(page, 'Copy');
    await enter(page, 'Move by', '0 1 0');
    await press(page, 'Save');
    await eventually(() => readText(folder, 'balls.min').match(/Shift .*/g)).toEqual(
      ['2 2 2', '2 3 2', '8 2 2', '8 3 2'].map((at) => `Shift ${at}`),
    );
  });

  test('vectors are trimmed at one with a parameter, taken from another region, and turned to lines', async () => {
    const wires =
      'Region\n  L 1 5 9 5\n  L ${w} 2 ${w} 8\nEnd\nRegion\n  L 1 1 3 1\n  A 4 8 2 6 2 8\nEnd\nEndFile';
    const folder = project({
      'plate.min': `Param w = 6\n${PLATE.replace('EndFile', () => wires)}`,
    });
    const page = await open(folder, 'plate.min');
    await page.locator('.part button').nth(1).click();
    const rim = await page.locator('[data-section="0"]').boundingBox();
    const use = async (tool, x, y) => {
      await press(page, tool);
      await page.mouse.click(rim.x + (rim.width * x) / 10, rim.y + rim.height * (1 - y / 10));
    };
    expect(await page.locator('.parametric').count()).toBe(1);
    await use('Trim', 6, 7.5);
    expect(await page.getByRole('alert').textContent()).toContain('has parameters');
    await use('Trim', 8, 5);
    await use('Copy here', 2, 1);
    await use('Move here', 2 + Math.SQRT2, 8 - Math.SQRT2);
    await enter(page, 'Arc step', '90');
    await press(page, 'Arcs to lines');
    await press(page, 'Save');
    await eventually(() => readText(folder, 'plate.min')).toContain(
      'Region\n  L 1 5 6 5\n  L ${w} 2 ${w} 8\n  L 1 1 3 1\n  L 4 8 2 6\nEnd\nRegion\n  L 1 1 3 1\nEnd',
    );
  });

  test('a region that is drawn with the pointer meshes to its area', async () => {
    const folder = project({ 'plate.min': PLATE });
    const page = await open(folder, 'plate.min');
    await press(page, 'Add filled');
    await page.locator('.part').nth(1).waitFor();
    await press(page, 'Delete');
    const rim = await page.locator('[data-section="0"]').boundingBox();
    const click = (x, y) =>
      page.mouse.click(rim.x + (rim.width * x) / 10, rim.y + rim.height * (1 - y / 10));
    await click(5, 6);
    await press(page, 'Line');
    for (const [x, y] of [
      [6, 6],
      [5, 8],
      [4, 6],
      [2, 2],
    ])
      await click(x, y);
    await page.locator('aside').getByRole('button', { name: 'Undo' }).click();
    await press(page, 'Save');
    await eventually(() => readText(folder, 'plate.min')).toContain('L 5 8 4 6');
    expect(readText(folder, 'plate.min')).toContain('* Its rim.');
    expect((await run(folder, 'mesh2d', 'plate.min')).metrics.region2Area).toBeCloseTo(6, 6);
  });
});
