// Writes the files of a run, and gathers its metrics and its listing.
import { join } from 'node:path';
import { prefixed, type Metrics } from '@fieldline/fem/vocabulary';
import { writeVtu } from '@fieldline/formats/vtu';
import { addScaled, type Mesh } from '@fieldline/mesh';
import { brief, InputError } from '@fieldline/script';
import { Listing, type Job } from '@fieldline/toolkit';
import { spellNode } from '../body/body.ts';
import type { Mode } from '../mechanics/modes.ts';
import type { Statics } from '../mechanics/statics.ts';
import type { Resultant, State, Structure } from '../mechanics/structure.ts';
import { countUnknowns } from '../solver/multigrid.ts';
import { doubtMesh, doubtSize } from './doubts.ts';
import { reactionValues, snapshotOf, valuesAt, type Gauges, type Snapshot } from './fields.ts';

export class Report {
  readonly job: Job;
  readonly gauges: Gauges;
  readonly listing = new Listing();

  constructor(job: Job, gauges: Gauges, { body, holds }: Structure) {
    [this.job, this.gauges] = [job, gauges];
    if (body.model.title) this.listing.line(body.model.title);
    this.record(
      `Model: ${body.model.analysis}, with ${body.order === 1 ? 'linear' : 'quadratic'} cells`,
      {
        nodes: body.nodes.length,
        elements: body.cells.length,
        unknowns: countUnknowns(holds.freedom),
      },
    );
  }

  /** As metrics, and as a section of the listing. */
  record(title: string, values: Readonly<Metrics>, prefix?: string): void {
    Object.assign(this.job.metrics, prefix ? prefixed(prefix, values) : values);
    this.listing.section(title);
    this.listing.table(Object.entries(values).map(([name, value]) => [name, brief(value, 7)]));
  }

  /** A mesh may well have the model's own name. */
  writeMesh(extension: string, mesh: Mesh): string {
    const { job } = this;
    const name = job.prefix + job.extension(extension);
    if (job.inputAt(join(job.outputs.folder, name)))
      throw new InputError(
        `the result would replace ${name}, which the model reads`,
        this.gauges.body.model.meshPlace,
        'Rename the model, or use --out-dir.',
      );
    return job.write(extension, writeVtu(mesh));
  }

  peaks(peaks: Snapshot['peaks']): void {
    this.listing.section('Extremes, in m and Pa');
    for (const [name, { value }] of peaks) this.job.metrics[name] = value;
    this.listing.table(
      [...peaks].map(([name, { value, node }]) => [
        name,
        brief(value, 7),
        `at ${spellNode(this.gauges.body, node)}`,
      ]),
    );
  }

  state(state: State & { bySupport: readonly Resultant[] }, snapshot: Snapshot): void {
    const { model } = this.gauges.body;
    const total = state.bySupport.reduce(
      (sum, { force, moment }) => ({
        force: addScaled(sum.force, 1, force),
        moment: addScaled(sum.moment, 1, moment),
      }),
      { force: [0, 0, 0], moment: [0, 0, 0] },
    );
    this.record('Whole body, in J, N and N·m', {
      strainEnergy: snapshot.stresses.integrals().strainEnergy,
      ...reactionValues(model, total),
    });
    model.supports.forEach(({ name }, at) =>
      this.record(`Support ${name}`, reactionValues(model, state.bySupport[at]), name),
    );
    for (const [name, location] of this.gauges.points)
      this.record(`Point ${name}`, valuesAt(this.gauges, location, state, snapshot), name);
  }

  statics(statics: Statics): void {
    const { body } = this.gauges;
    const snapshot = snapshotOf(this.gauges, statics);
    const { isDirect, iterations } = statics.solver;
    const { estimatedError, steepest } = snapshot.stresses.integrals();
    this.writeMesh('.vtu', snapshot.mesh);
    this.record(`Solved by ${isDirect ? 'factorisation' : 'multigrid'}`, {
      iterations,
      estimatedError,
    });
    this.peaks(snapshot.peaks);
    this.state(statics, snapshot);
    doubtMesh(body, estimatedError, 'the stresses', this.job.warn);
    doubtSize(body, steepest, this.job.warn);
  }

  modes(modes: readonly Mode[], rigidModes: number): void {
    const errors = modes.map(({ shape }, at) => {
      const { mesh, stresses } = snapshotOf(this.gauges, { displacement: shape });
      const { nodeFields } = mesh;
      const isShape = ({ name }: { name: string }): number => Number(name === 'displacement');
      this.writeMesh(`.mode${at + 1}.vtu`, {
        ...mesh,
        nodeFields: nodeFields.toSorted((a, b) => isShape(b) - isShape(a)),
      });
      return stresses.integrals().estimatedError;
    });
    const frequencies = modes.map(({ frequency }, at) => [`frequency${at + 1}`, frequency]);
    const masses = modes.map(({ modalMass }, at) => [`modalMass${at + 1}`, modalMass]);
    this.record('Natural frequencies, in Hz', { rigidModes, ...Object.fromEntries(frequencies) });
    this.record('Modal masses, in kg', Object.fromEntries(masses));
    const first = errors.findIndex((error) => error > this.gauges.body.model.method.tolerance);
    if (first >= 0)
      doubtMesh(
        this.gauges.body,
        errors[first],
        `the frequencies from mode ${first + 1} on may be off, since its stresses`,
        this.job.warn,
      );
  }
}
