import { ScriptReader } from '@fieldline/script';
import { scriptOf, type Tool } from '@fieldline/toolkit';
import { scriptOfDrawing, withDrawings } from './drawing/load.ts';
import { isDrawing } from './drawing/tool.ts';
import { generate, prepare } from './generate.ts';
import { readPlaneScript } from './script.ts';

export const mesh2dTool: Tool = {
  name: 'mesh2d',
  extensions: ['.min', '.dxf'],
  async run(job) {
    const script = isDrawing(job)
      ? await scriptOfDrawing(job)
      : readPlaneScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
    const regions = script.sections.filter((section) => section.kind === 'region');
    const sized = regions.find(
      ({ size, vectors }) => size ?? vectors.some(({ spacing }) => spacing),
    );
    if (sized && script.engine === 'Structured')
      job.warn('Size has no effect with Engine Structured', sized.place);
    if (!job.options.check) return generate(job, script, await withDrawings(job, script));
    if (script.sections.every(({ kind }) => kind !== 'drawing')) prepare(script, regions);
  },
};
