import { locate, type Warn } from '@fieldline/script';
import type { Job } from './job.ts';

/** For a doubt that many steps, includes or outputs may raise. */
export function warnOnce(job: Job): Warn {
  return (message, place) => {
    if (!job.warnings.includes(locate(message, place))) job.warn(message, place);
  };
}
