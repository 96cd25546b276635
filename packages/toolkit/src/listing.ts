import { basename } from 'node:path';
import type { Job } from './job.ts';
import { VERSION } from './version.ts';

/** The readable record of a run (.MLS, .WLS...). It holds no clock times, so reruns match. */
export class Listing {
  private readonly lines: string[] = [];

  section(title: string): void {
    this.lines.push('', title, '-'.repeat(title.length));
  }

  line(text: string): void {
    this.lines.push(text);
  }

  /** Aligned columns; `margin` starts every row. */
  table(rows: readonly (readonly string[])[], margin = '  '): void {
    const widths = (rows[0] ?? []).map((_, column) =>
      rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
    );
    for (const row of rows) {
      const cells = row.map((cell, column) => cell.padEnd(widths[column]));
      this.lines.push((margin + cells.join('  ')).trimEnd());
    }
  }

  /** Writes the listing, with the job's parameters and warnings after it. */
  write(job: Job, extension: string): void {
    const parameters = Object.entries(job.parameters.used());
    if (parameters.length > 0) this.section('Parameters');
    this.table(parameters.map(([name, value]) => [name, String(value)]));
    if (job.warnings.length > 0) this.section('Warnings');
    for (const warning of job.warnings) this.line(`  ${warning}`);
    const title = `Fieldline ${job.tool} ${VERSION}: ${basename(job.input)}`;
    job.write(extension, `${[title, ...this.lines].join('\n')}\n`);
  }
}
