// oxlint-disable-next-line no-restricted-imports -- This only lists the job.
import { resultsJob } from '../results/job.js';
import type { Job } from '../runner/job.js';
import { analyticsJob } from './job.js';

export const analyticsJobs: Job[] = [analyticsJob, resultsJob];
