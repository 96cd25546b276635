import type { HeatData } from '@fieldline/formats';
import {
  cellsAround,
  describeRegion,
  markBoxCells,
  nodeIndices,
  nodePosition,
  scale,
  type HexGrid,
} from '@fieldline/mesh';
import { allocateVector, type DiffusionProblem, type NetworkTeam } from '@fieldline/numerics';
import { briefPoint, counted, InputError, type Place, type Warn } from '@fieldline/script';
import { assemble, InvertedElement, type Assembly } from './assembly.ts';
import { PowerMeter } from './balance.ts';
import { floatingBodies } from './bodies.ts';
import type { HeatScript } from './model.ts';
import { resolveRegions, type Regions } from './regions.ts';
import {
  applyFixedTemperatures,
  initialTemperatures,
  markHeldNodes,
  type StrayNodes,
} from './start.ts';

/** A script and its mesh, checked and ready to solve. */
export interface HeatProblem extends DiffusionProblem {
  readonly script: HeatScript;
  /** In metres. */
  readonly grid: HexGrid;
  readonly isBox: Uint8Array;
  readonly regions: Regions;
  readonly meter: PowerMeter;
  /** For a dynamic run, the temperatures before anything is fixed. */
  readonly initial: Float64Array | undefined;
}

export function setUp(
  team: NetworkTeam,
  script: HeatScript,
  grid: HexGrid,
  warn: Warn,
): HeatProblem {
  const regions = resolveRegions(grid, script, warn);
  const isBox = markBoxCells(grid);
  const { network, source } = assembleOrRefuse(team, script, grid, isBox, regions);
  const held = markHeldNodes(grid, regions);
  const u = allocateVector(team.arena, Float64Array, network);
  const initial = script.mode === 'dynamic' ? initialTemperatures(grid, regions, held) : undefined;
  if (initial) u.set(initial);
  else u.fill(regions.materials.find((m) => m?.fixed !== undefined)?.fixed ?? 0, 0, network.size);
  const strays = applyFixedTemperatures(grid, regions, held, u);
  const diffusion = { team, network, held, source, u };
  const meter = new PowerMeter(diffusion, grid, regions.highest);
  const problem = { ...diffusion, script, grid, isBox, regions, meter, initial };
  for (const [region, nodes] of strays) reportStrays(problem, region, nodes, warn);
  if (script.mode === 'static') requireUniqueAnswer(problem);
  return problem;
}

/** The present state, as a data file holds it. */
export function stateOf({ script, grid, regions, u }: HeatProblem, time: number): HeatData {
  const { materials, conductivity, source } = regions;
  const { cellRegion } = grid;
  const inTime = (value: number | undefined): number =>
    script.mode === 'dynamic' ? (value ?? 0) : 0;
  const specificHeat = Float64Array.from(materials, (material) => inTime(material?.specificHeat));
  return {
    grid,
    unitsPerMetre: script.unitsPerMetre,
    time,
    regions: materials.slice(1).map((material, index) => ({
      name: grid.regionNames[index] ?? '',
      fixed: material?.fixed !== undefined,
      density: inTime(material?.density),
      emissivity: 0,
    })),
    temperature: u,
    conductivity: (cell) => conductivity[cellRegion[cell]],
    specificHeat: (cell) => specificHeat[cellRegion[cell]],
    powerDensity: (cell) => source[cellRegion[cell]],
  };
}

function meshPlace(script: HeatScript): Place {
  return script.mesh?.place ?? script.place;
}

function where(script: HeatScript, grid: HexGrid, node: number): string {
  return briefPoint(scale(nodePosition(grid, node), script.unitsPerMetre));
}

function assembleOrRefuse(
  team: NetworkTeam,
  script: HeatScript,
  grid: HexGrid,
  isBox: Uint8Array,
  regions: Regions,
): Assembly {
  if (!regions.conductivity.some((k, region) => k > 0 && regions.cellCounts[region] > 0)) {
    throw new InputError(
      'no element of the mesh conducts heat',
      meshPlace(script),
      'Give a region a Cond.',
    );
  }
  try {
    return assemble(team.arena, grid, isBox, regions);
  } catch (error) {
    if (!(error instanceof InvertedElement)) throw error;
    const element = `element [${nodeIndices(grid, error.cell).join(', ')}]`;
    throw new InputError(
      `${element} of the mesh, at ${where(script, grid, error.cell)}, is inverted`,
      meshPlace(script),
      'Make the mesh again with AutoCorrect on.',
    );
  }
}

function reportStrays(problem: HeatProblem, region: number, strays: StrayNodes, warn: Warn): void {
  const { script, grid, regions, meter } = problem;
  const material = regions.materials[region];
  const name = describeRegion(grid.regionNames, region);
  const advice = `In the mesh script, put its parts last or add Coat ${region} ${region} to the later part.`;
  const nodes = `${counted(strays.count, 'node')} of its surface, the first at ${where(script, grid, strays.first)}`;
  if (!meter.contacts.some((node) => grid.nodeRegion[node] === region)) {
    const reason = `${name} is Fixed but holds no conductor's temperature: other regions own ${nodes}`;
    throw new InputError(reason, material?.place, advice);
  }
  warn(
    `${name} is Fixed, but it insulates where other regions own ${nodes}. ${advice}`,
    material?.place,
  );
}

function requireUniqueAnswer({ script, grid, regions, network, held, meter }: HeatProblem): void {
  const isOneBody = regions.conductivity.every(
    (k, r) => k > 0 || r === 0 || regions.cellCounts[r] === 0,
  );
  if (isOneBody && meter.contacts.length > 0) return;
  const bodies = floatingBodies(network, held).map(({ firstNode }) => {
    const around = cellsAround(grid, firstNode).map((cell) => grid.cellRegion[cell]);
    const region = around.find((candidate) => regions.conductivity[candidate] > 0) ?? 0;
    const name = describeRegion(grid.regionNames, region);
    return { region, text: `the body of ${name} at ${where(script, grid, firstNode)}` };
  });
  if (bodies.length === 0) return;
  const listed = bodies.slice(0, 10).map(({ text }) => text);
  if (bodies.length > 10) listed.push(`${bodies.length - 10} more`);
  throw new InputError(
    `the static problem has no unique answer: nothing fixes the temperature of ${listed.join(', nor of ')}`,
    regions.materials[bodies[0].region]?.place,
    'Let each body touch a Fixed region, or make the run dynamic.',
  );
}
