// Finds and reads the mesh, in whatever format it is, and makes triangles of it.
import { basename, dirname } from 'node:path';
import { detectFormat, readMou } from '@fieldline/formats';
import {
  centreOf,
  nextPlace,
  trianglesOf,
  type GridLayout,
  type TriangleParts,
  type Triangles,
} from '@fieldline/formats/magnetics';
import { MESH_EXTENSIONS } from '@fieldline/formats/mesh-extensions';
import { isFlat, meshDimension, meshOfTriangleGrid, type Mesh } from '@fieldline/mesh';
import { brief, briefPoint, counted, InputError, quote, type Place } from '@fieldline/script';
import { lookUp, readIfItFits, readMeshFile, requireMemory, type Job } from '@fieldline/toolkit';
import type { MagneticScript } from '../model.ts';
import { labelRegions, type Labels } from './labels.ts';
import { splitIntoTriangles } from './split.ts';

/** With the factor of the matrix, at a million nodes. */
const BYTES_PER_NODE = 2000;
export const PLANE_MESH_EXTENSIONS = [
  '.mou',
  ...MESH_EXTENSIONS.filter((end) => !['.mou', '.mdf'].includes(end)),
];

export interface MagneticMesh extends Pick<Labels, 'members'> {
  readonly triangles: Triangles;
  /** If it is a .MOU. */
  readonly grid?: GridLayout;
}

export function meshPlace(script: MagneticScript): Place {
  return script.mesh?.place ?? script.place;
}

/** A point in metres, as the user knows it. */
export function spellPoint({ unitsPerMetre }: MagneticScript, point: readonly number[]): string {
  return briefPoint(point.map((value) => value * unitsPerMetre));
}

export async function loadMesh(job: Job, script: MagneticScript): Promise<MagneticMesh> {
  const path = findMesh(job, script);
  const isGrid = job.read(path, detectFormat)?.kind === 'mou';
  const grid = isGrid ? readIfItFits(job, path, readMou) : undefined;
  const mesh = grid ? meshOfTriangleGrid(grid) : await readMeshFile(job, path);
  const place = meshPlace(script);
  requirePlane(mesh, basename(path), place);
  const nodeCount = mesh.points.length / 3;
  requireMemory(BYTES_PER_NODE * nodeCount, counted(nodeCount, 'node'), place);
  const { cellRegion, regionNames, members } = labelRegions(mesh, script);
  const [x, y] = coordinatesOf(mesh, script);
  const { nodes, parents } = splitIntoTriangles(mesh, x, y);
  const region = parents.map((cell) => cellRegion[cell]);
  const parts = { x, y, nodes, region, regionNames, isCylindrical: Boolean(script.cylindrical) };
  if (script.cylindrical) settleAxis(parts, script);
  const triangles = trianglesOf(parts);
  checkTriangles(triangles, script);
  return { triangles, grid, members };
}

export function requirePlane(mesh: Mesh, file: string, place: Place): void {
  if (meshDimension(mesh) !== 2 || !isFlat(mesh))
    throw new InputError(`${quote(file)} is not a mesh of the x-y plane`, place);
}

function findMesh(job: Job, script: MagneticScript): string {
  const name = script.mesh?.text ?? job.prefix;
  const isWhole = PLANE_MESH_EXTENSIONS.some((end) => name.toLowerCase().endsWith(end));
  const names = isWhole ? [name] : PLANE_MESH_EXTENSIONS.map((end) => name + job.extension(end));
  const hint = 'Make it with fieldline mesh2d, or name the folder that holds it with --search.';
  const path = job.find('mesh', script.mesh ? [...names, name] : names, meshPlace(script), hint);
  const rival = names
    .flatMap(
      (other) => lookUp([basename(other.replaceAll('\\', '/'))], [dirname(path)]).found ?? [],
    )
    .find((other) => other !== path);
  if (rival) {
    const doubt = `the mesh is ${quote(basename(path))}, but ${quote(basename(rival))} is there too`;
    job.warn(`${doubt}. Name the one you mean with Set Mesh`, meshPlace(script));
  }
  return path;
}

/** In metres, which the points of a solver's result are in already. */
function coordinatesOf({ points, attributes }: Mesh, script: MagneticScript): Float64Array[] {
  const scale = attributes?.unitsPerMetre === undefined ? script.unitsPerMetre : 1;
  return [0, 1].map((axis) =>
    new Float64Array(points.length / 3).map((_, node) => points[3 * node + axis] / scale),
  );
}

/** Puts on the axis the nodes that only rounding keeps off it, and refuses any below it. */
function settleAxis({ y, nodes }: TriangleParts, script: MagneticScript): void {
  const heights = new Float64Array(y.length);
  nodes.forEach((node, place) => {
    heights[node] = Math.max(heights[node], Math.abs(y[nodes[nextPlace(place)]] - y[node]));
  });
  heights.forEach((height, node) => Math.abs(y[node]) < 1e-6 * height && (y[node] = 0));
  const least = nodes.reduce((low, node) => Math.min(low, y[node]), 0);
  if (least === 0) return;
  throw new InputError(
    `the radius is y, and the mesh reaches down to y = ${brief(least * script.unitsPerMetre)}`,
    script.cylindrical,
    'A radius cannot be negative. Mesh only the half above the x axis.',
  );
}

/** Two cells that run along a side the same way lie on top of each other. */
function checkTriangles(triangles: Triangles, script: MagneticScript): void {
  const { nodes, area } = triangles;
  const { starts, places } = triangles.incidence();
  const isFolded = (node: number, place: number): boolean => {
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      if (places[at] !== place && nodes[nextPlace(places[at])] === nodes[nextPlace(place)])
        return true;
    }
    return !(area[Math.floor(place / 3)] > 0);
  };
  const place = nodes.findIndex(isFolded);
  if (place < 0) return;
  const where = spellPoint(script, centreOf(triangles, Math.floor(place / 3)));
  const reason = `an element of the mesh at ${where} is flat, inverted or on top of another`;
  throw new InputError(reason, meshPlace(script), 'Make the mesh again.');
}
