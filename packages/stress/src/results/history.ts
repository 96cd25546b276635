// What a transient run leaves: frames, a probe file for each point, and a table of the energies.
import { prefixed, type Metrics } from '@fieldline/fem/vocabulary';
import { Element } from '@fieldline/fem';
import { writeCsv, writeProbe } from '@fieldline/formats';
import { writePvd, type PvdEntry } from '@fieldline/formats/vtu';
import type { Dynamics } from '../mechanics/integrators.ts';
import { followMotion, type Moment } from '../mechanics/transient.ts';
import { doubtMesh, doubtSize } from './doubts.ts';
import { reactionValues, snapshotOf, valuesAt, type Snapshot } from './fields.ts';
import type { Report } from './report.ts';

export async function recordMotion(report: Report, dynamics: Dynamics): Promise<void> {
  const { job, gauges } = report;
  const { body } = gauges;
  const { model } = body;
  const frames: PvdEntry[] = [];
  const rows: Metrics[] = [];
  const traces = [...gauges.points.values()].map((location) => ({
    location,
    values: [] as Metrics[],
  }));
  const peaks = new Map<string, { value: number; node: number }>();
  const offer = (name: string, peak: { value: number; node: number }): void => {
    const sign = name.startsWith('minPrincipal') ? -1 : 1;
    if (!(sign * (peaks.get(name)?.value ?? NaN) >= sign * peak.value)) peaks.set(name, peak);
  };
  let worst: { potential: number; snapshot: Snapshot } | undefined;
  const observe = (moment: Moment): void => {
    const { index, time, kinetic, potential, work, dissipated } = moment;
    const reactions = model.supports.map(({ name }, at) =>
      prefixed(name, reactionValues(model, moment.bySupport[at])),
    );
    rows.push(Object.assign({ time, kinetic, potential, work, dissipated }, ...reactions));
    for (const { location, values } of traces) values.push(valuesAt(gauges, location, moment));
    const isFrame = index === Math.round(((frames.length + 1) * dynamics.steps) / dynamics.frames);
    // A peak of stress may well fall between frames.
    const snapshot = snapshotOf(gauges, moment);
    for (const [name, peak] of snapshot.peaks) offer(name, peak);
    if (!worst || potential > worst.potential) worst = { potential, snapshot };
    if (isFrame)
      frames.push({
        time,
        file: report.writeMesh(`.${String(frames.length + 1).padStart(3, '0')}.vtu`, {
          ...snapshot.mesh,
          time,
        }),
      });
    if (index === dynamics.steps) report.state(moment, snapshot);
  };
  const energyDrift = await followMotion(dynamics, observe, job.warn, job.progress);
  const { estimatedError = 0, steepest = 0 } = worst?.snapshot.stresses.integrals() ?? {};
  report.record('Motion', {
    steps: dynamics.steps,
    kineticEnergy: rows[dynamics.steps].kinetic,
    energyDrift,
    estimatedError,
  });
  report.peaks(peaks);
  doubtMesh(body, estimatedError, 'the stresses', job.warn);
  doubtSize(body, steepest, job.warn);
  job.write('.pvd', writePvd(frames));
  job.write(
    '.history.csv',
    writeCsv([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]),
  );
  const element = new Element(body.domain);
  traces.forEach(({ location: { cell, local }, values }, at) => {
    element.load(cell).moveTo(element.reference.at(local));
    job.write(
      `.p${String(at + 1).padStart(2, '0')}`,
      writeProbe({
        program: 'Stress',
        position: element.position.slice(0, model.dimension),
        element: cell,
        region: body.domain.cellRegion[cell],
        unitsPerMetre: model.unitsPerMetre,
        times: rows.map(({ time }) => time),
        quantities: Object.keys(values[0]).map((name) => ({
          label: `${name} (${name.startsWith('velocity') ? 'm/s' : 'm'})`,
          conversion: 1,
          values: values.map((row) => row[name]),
        })),
      }),
    );
  });
}
