import { analyticsJob } from './analytics/job.js';
import { hotListJob } from './hot-list/job.js';
import { ordersJob } from './orders/job.js';
import { productReportJob } from './product-report/job.js';
import { productProfileJob } from './product-profile/job.js';
import { rankerJob } from './ranker/job.js';
import { resultsJob } from './results/job.js';
import type { Job } from './job.js';
import { userHistoryJob } from './user-history/job.js';
import { userInterestJob } from './user-interest/job.js';
import { userProfileJob } from './user-profile/job.js';

export const LOG_IMPORT = 'log-import';

/** The jobs that take what log-import passes on. */
export const JOBS: readonly Job[] = [
  rankerJob,
  userHistoryJob,
  userInterestJob,
  userProfileJob,
  productProfileJob,
  hotListJob,
  ordersJob,
  analyticsJob,
  productReportJob,
  resultsJob,
];

export const JOB_NAMES = [LOG_IMPORT, ...JOBS.map(({ name }) => name)];
