import { writeProbe } from '@fieldline/formats';
import { counted } from '@fieldline/script';
import { requireMemory, type Job } from '@fieldline/toolkit';
import { PointReader } from './fields.ts';
import { placeOf } from './model.ts';
import type { Problem } from './setup.ts';

const LABELS = [
  ...['Ex', 'Ey', 'Ez'].map((name) => `${name} (V/m)`),
  ...['Bx', 'By', 'Bz'].map((name) => `${name} (tesla)`),
  ...['Jx', 'Jy', 'Jz'].map((name) => `${name} (A/m2)`),
  'Sigma (S/m)',
];

/** The records of the History points. */
export class Histories {
  private readonly times: number[] = [];
  private readonly points: { reader: PointReader; columns: number[][] }[];
  private readonly stride: number;
  private readonly timeStep: number;

  constructor(problem: Problem, job: Job) {
    const { script, schedule } = problem;
    this.stride = script.stepsPerRecord * schedule.substeps;
    this.timeStep = schedule.timeStep;
    const rows = Math.ceil(schedule.steps / this.stride) * script.histories.length;
    requireMemory(
      160 * rows,
      `${counted(rows, 'row')} of histories, which NHStep would thin,`,
      placeOf(script, 'History'),
    );
    this.points = script.histories.map((position) => ({
      reader: new PointReader(problem, position, job.warn),
      columns: LABELS.map(() => []),
    }));
  }

  record(step: number, samples: Float32Array, offset: number): void {
    if (step % this.stride !== 0 || this.points.length === 0) return;
    const time = step * this.timeStep;
    const rows = this.points.map(({ reader }) => reader.history(samples, offset, time));
    if (!rows.every((row) => row.every(Number.isFinite))) return;
    this.times.push(time);
    rows.forEach((row, point) =>
      row.forEach((value, at) => this.points[point].columns[at].push(value)),
    );
  }

  /** Writes the files, and gives the peaks as metrics. */
  write(job: Job): void {
    const { times } = this;
    this.points.forEach(({ reader, columns }, at) => {
      const quantities = LABELS.map((label, column) => ({
        label,
        conversion: 1,
        values: columns[column],
      }));
      job.write(
        `.p${String(at + 1).padStart(2, '0')}`,
        writeProbe({ ...reader.heading(), times, quantities }),
      );
      for (const [name, first] of [
        ['E', 0],
        ['B', 3],
      ] as const) {
        const [x, y, z] = columns.slice(first);
        job.metrics[`history${at + 1}Max${name}`] = x.reduce(
          (most, _, row) => Math.max(most, Math.hypot(x[row], y[row], z[row])),
          0,
        );
      }
    });
  }
}
