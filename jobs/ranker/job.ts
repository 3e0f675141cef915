import type { Job } from '../runner/job.js';

export const rankerJobs: Job[] = [];
