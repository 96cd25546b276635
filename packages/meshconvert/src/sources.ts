// The files that one conversion reads.
import { extname } from 'node:path';
import { detectFormat, type ByteSource } from '@fieldline/formats';
import { readMesh, readSeries, type Opener, type Series } from '@fieldline/formats/meshes';
import type { Mesh } from '@fieldline/mesh';
import { InputError, type Warn } from '@fieldline/script';
import { displayPath, formatBytes, isFile, requireMemory, type Job } from '@fieldline/toolkit';

/** The file, the mesh and the output are in memory together. */
const MEMORY_PER_BYTE = 8;

export class Sources {
  private readonly job: Job;
  private readonly warn: Warn;

  constructor(job: Job, warn: Warn) {
    this.job = job;
    this.warn = warn;
  }

  /** With `isWhole`, a numbered data file brings those that follow it. */
  series(isWhole: boolean): Series {
    const { job, warn } = this;
    const open: Opener = (names, place, use) =>
      this.read(
        job.find('file', names, place, `It should be beside ${displayPath(job.input)}.`),
        use,
      );
    const [first, isNative] = this.read(
      job.input,
      (file) => [readSeries(file, warn, open), detectFormat(file) !== undefined] as const,
    );
    const later = isWhole && isNative ? this.laterFiles() : [];
    return [
      ...first,
      ...later.map((path) => (): Mesh => this.read(path, (file) => readMesh(file, warn))),
    ];
  }

  refuseToReplace(path: string): void {
    const input = this.job.inputAt(path);
    if (!input) return;
    const hint = 'Give the output another name, or another folder with --out-dir.';
    throw new InputError('the output would replace this input', { file: displayPath(input) }, hint);
  }

  private read<Result>(path: string, use: (file: ByteSource) => Result): Result {
    return this.job.read(path, (file) => {
      const what = `the ${formatBytes(file.size)} of this file`;
      requireMemory(MEMORY_PER_BYTE * file.size, what, { file: file.name });
      return use(file);
    });
  }

  private laterFiles(): string[] {
    const { input } = this.job;
    const digits = /^\.(\d{3,6})$/.exec(extname(input))?.[1];
    if (digits === undefined) return [];
    const paths: string[] = [];
    for (let number = Number(digits) + 1; ; number++) {
      const path = input.slice(0, -digits.length) + String(number).padStart(3, '0');
      if (!isFile(path)) {
        this.job.missed([path]);
        return paths;
      }
      paths.push(path);
    }
  }
}
