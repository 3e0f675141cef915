import type { Job } from '../runner/job.js';

export const analyticsJobs: Job[] = [];
