// Fills in the templates of a problem for one mesh.
import { basename, extname } from 'node:path';
import type { Chunks } from '@fieldline/formats';
import type { Mesh } from '@fieldline/mesh';
import { InputError, quote, type Warn } from '@fieldline/script';
import { displayPath, findForFlag, type Job } from '@fieldline/toolkit';
import { Compiler } from './compile.ts';
import { Model } from './model.ts';
import { Output } from './output.ts';
import { loadProblem, type Assignment } from './problem.ts';
import { State } from './state.ts';

/** A file may have so many characters, and so many more for each node and element. */
const ROOM = { base: 1e8, each: 2000 };

export interface Filler {
  meshPath(): string;
  /** `name`, then the same with -1, -2... before its extension. */
  files(mesh: Mesh, name: string, warn: Warn): [string, Chunks][];
}

/** With no `template`, the job's input is the problem file. Every fault that needs no mesh is found now. */
export function loadTemplates(job: Job, template: string | undefined): Filler {
  const path =
    template === undefined ? job.input : findForFlag(job, 'template', 'template', [template]);
  const problem = loadProblem(job, path);
  const { mesh: named } = problem;
  if (template === undefined && !named)
    throw new InputError('this problem names no "mesh"', { file: displayPath(path) });
  const meshPath = (): string =>
    template === undefined && named ? job.find('mesh', [named.text], named.place) : job.input;
  const steps = problem.templates.map((source) => new Compiler(source).template());
  const files: Filler['files'] = (mesh, name, warn) => {
    const model = new Model(mesh, problem, warn);
    const consulted = new Set<Assignment>();
    const written = steps.map((step, at): [string, Chunks] => {
      const output = new Output(ROOM.base + ROOM.each * (model.nodes.length + model.cells.length));
      step(new State(model, output, consulted, warn));
      return [
        at === 0 ? name : `${basename(name, extname(name))}-${at}${extname(name)}`,
        output.bytes(),
      ];
    });
    for (const own of problem.intervals.flatMap(({ conditions }) => conditions))
      if (!consulted.has(own))
        warn(`the template never sets this ${quote(own.name)}, so it is not written`, own.place);
    return written;
  };
  return { meshPath, files };
}
