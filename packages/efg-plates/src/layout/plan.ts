// From the sheets of a model to layouts of any fineness.
import type { GivenPoint } from '@fieldline/fem/vocabulary';
import { boundsOfPoints, distance, type Point2 } from '@fieldline/mesh';
import { brief, counted, InputError } from '@fieldline/script';
import { findTips, type Tip } from '../fracture/tips.ts';
import { arrange, type Arrangement } from '../geometry/arrangement.ts';
import { linesOn } from '../geometry/drawn-sheet.ts';
import { samplesOf, siteOf, type Sheet } from '../geometry/sheet.ts';
import { hingeTerms, type Hinge } from '../mls/hinges.ts';
import type { Model } from '../model/model.ts';
import { cellPoint, centreOf } from './cell.ts';
import { cornersOfSheet, raysInWedges } from './corners.ts';
import { boxOfSpans, generateLayout } from './generate.ts';
import { polygonArea, type Layout } from './layout.ts';
import { Locator } from './locate.ts';
import { Quadtree, type Source } from './quadtree.ts';
import { MILD_GRADING, SHARP_GRADING, sourcesOfShape } from './sources.ts';
import { findStations, refusePointsOnCracks, type Station } from './stations.ts';
import { TangleError } from './triangulate.ts';

const MAX_NODES = 300_000;
/** The nodes that the first try has, before grading. */
const FIRST_NODES = { plate: 400, shell: 400, planeStress: 600, planeStrain: 600 };
/** The spacing at a crack's tip, as a share of its clearance, and at a point load, of the spacing. */
const TIP_SPACING = 1 / 400;
const LOAD_SPACING = 1 / 8;

export class Plan {
  readonly model: Model;
  readonly sheets: readonly Sheet[];
  readonly tips: readonly Tip[];
  /** Only a plate of one sheet has any. */
  readonly hinges: readonly Hinge[];
  readonly arrangements: readonly Arrangement[];
  /** In metres: the diagonal of the structure's box, and the spacing at a coarseness of 1. */
  readonly size: number;
  readonly spacing: number;
  /** Whether the nodes are to be those of the meshes. */
  readonly usesMesh: boolean;
  private readonly stations: ReadonlyMap<GivenPoint, readonly Station[]>;
  private readonly sources: Source[][];

  constructor(model: Model, sheets: readonly Sheet[]) {
    const { nodes, unitsPerMetre } = model;
    this.model = model;
    this.sheets = sheets;
    const lines = sheets.map((sheet) => linesOn(sheet, model));
    const plain = sheets.map((sheet, at) => arrange(sheet, lines[at]));
    const area = plain.reduce((sum, arrangement) => sum + areaOf(arrangement), 0);
    const spacing = Math.sqrt(area / FIRST_NODES[model.theory.name]);
    this.spacing = nodes.spacing === undefined ? spacing : nodes.spacing / unitsPerMetre;
    if (area / this.spacing ** 2 > 10 * MAX_NODES * sheets.length) throw tooManyNodes(model);
    this.arrangements = sheets.map((sheet, at) => {
      const rays = raysInWedges(sheet, plain[at], model, this.spacing);
      return rays.length > 0 ? arrange(sheet, [...lines[at], ...rays]) : plain[at];
    });
    this.tips = findTips(sheets[0], this.arrangements[0], model);
    this.hinges = cornersOfSheet(sheets[0], this.arrangements[0], model)
      .filter(({ isEnriched }) => isEnriched)
      .flatMap(({ point, bisector, angle, clearance }) =>
        hingeTerms({ point, bisector, angle, radius: clearance }),
      );
    const rims = sheets.flatMap((sheet, at) =>
      this.arrangements[at].spans.flatMap(({ path }) =>
        samplesOf({ path, pieces: 4 }).flatMap(sheet.position),
      ),
    );
    const { min, max } = boundsOfPoints(rims);
    this.size = distance(min, max);
    const isPlain = nodes.spacing === undefined && nodes.refinements.length === 0 && !nodes.scatter;
    this.usesMesh = isPlain && sheets.every(({ mesh }, at) => mesh && lines[at].length === 0);
    this.stations = findStations(this, (at) =>
      this.layoutOf(
        at,
        spacing,
        sourcesOfShape(sheets[at], this.arrangements[at], model, spacing).filter(
          ({ size }) => size > spacing / 8,
        ),
      ),
    );
    refusePointsOnCracks(
      [...this.stations].filter(([point]) => nodes.refinements.every(({ at }) => at !== point)),
      this.arrangements[0],
      1e-6 * this.size,
    );
    this.sources = sheets.map((_, at) => this.sourcesOn(at));
  }

  stationOf(point: GivenPoint): Station {
    return (this.stations.get(point) ?? [])[0];
  }

  /** Every spacing is multiplied by `coarseness`. */
  layouts(coarseness: number): Layout[] {
    return this.sheets.map((_, at) => {
      const sources = this.sources[at].map(({ point, size, grading }) => ({
        point,
        size: size * coarseness,
        grading: grading * Math.sqrt(coarseness),
      }));
      return this.withNames(at, this.layoutOf(at, this.spacing * coarseness, sources));
    });
  }

  /** For a message. */
  describe(sheet: number, point: Point2): string {
    const site = siteOf(this.sheets[sheet], point).slice(
      0,
      this.model.theory.name === 'shell' ? 3 : 2,
    );
    const grain = 10 ** Math.floor(Math.log10(1e-3 * this.size * this.model.unitsPerMetre));
    return `(${site.map((x) => brief(grain * Math.round(x / grain) + 0, 12)).join(', ')})`;
  }

  private layoutOf(sheet: number, spacing: number, sources: readonly Source[]): Layout {
    const { nodes } = this.model;
    const arrangement = this.arrangements[sheet];
    const tree = new Quadtree(boxOfSpans(arrangement), spacing, sources, (leaves) => {
      if (leaves > MAX_NODES) throw tooManyNodes(this.model);
    });
    try {
      return generateLayout(arrangement, tree, nodes.scatter);
    } catch (error) {
      if (!(error instanceof TangleError)) throw error;
      throw new InputError(
        `two edges or lines all but touch near ${this.describe(sheet, error.point)}`,
        this.sheets[sheet].part.place,
        'Move them apart, or make them cross.',
      );
    }
  }

  /** New cells take the names of the mesh's cells that they lie in. */
  private withNames(sheet: number, layout: Layout): Layout {
    const { mesh, size } = this.sheets[sheet];
    if (!mesh?.cells.some(({ names }) => names.length > 0)) return layout;
    const locator = new Locator(mesh);
    const cells = layout.cells.map((cell) => {
      const [hit] = locator.hits([...cellPoint(layout, cell, centreOf(cell)), 0], 1e-3 * size);
      return { ...cell, names: hit ? mesh.cells[hit.cell].names : [] };
    });
    return { ...layout, cells };
  }

  private sourcesOn(sheet: number): Source[] {
    const { model, spacing } = this;
    const { reach } = model.method;
    const least = 5e-6 * this.sheets[sheet].size;
    const about = (given: GivenPoint | undefined, size: number): Source[] =>
      ((given && this.stations.get(given)) ?? [])
        .filter((station) => station.sheet === sheet)
        .map(({ point }) => ({
          point,
          size: Math.max(size, least),
          grading: MILD_GRADING / reach,
        }));
    const chosen = model.nodes.refinements.flatMap(({ at, spacing: size }) =>
      about(at, size / model.unitsPerMetre),
    );
    if (!model.nodes.isGraded) return chosen;
    const pins = model.theory.bends ? [...model.loads, ...model.supports] : model.loads;
    return [
      ...chosen,
      ...pins.flatMap(({ at }) => about(at, LOAD_SPACING * spacing)),
      ...this.tips.map(({ point, clearance }) => ({
        point,
        size: Math.max(TIP_SPACING * clearance, least),
        grading: SHARP_GRADING / reach,
      })),
      ...sourcesOfShape(this.sheets[sheet], this.arrangements[sheet], model, spacing),
    ];
  }
}

function areaOf({ spans, vertices }: Arrangement): number {
  const rims = spans.filter(({ hasRight }) => !hasRight);
  return rims.reduce((sum, span) => sum + polygonArea([vertices[0], ...samplesOf(span)]), 0);
}

function tooManyNodes({ nodes }: Model): InputError {
  const reason = `this needs more than the limit of ${counted(MAX_NODES, 'node')}`;
  return new InputError(reason, nodes.place, 'Use a larger "spacing" under "nodes".');
}
