import { join } from 'node:path';
import { REPORT_NAME, RUN_RECORD_NAME } from '@fieldline/formats';
import { kindOf, type Tool } from '@fieldline/toolkit';
import { buildReport } from './build.ts';

export const reportTool: Tool = {
  name: 'report',
  extensions: ['.json'],
  inputFor: (operand) => (kindOf(operand) === 'folder' ? join(operand, RUN_RECORD_NAME) : operand),
  async run(job) {
    const page = await buildReport(job.input, (path, use) => job.read(path, use));
    if (!job.options.check) job.outputs.write(REPORT_NAME, page);
  },
};
