export { writeReport } from './report/build.ts';
