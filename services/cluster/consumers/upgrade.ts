import { productProfileJob } from '../../../jobs/product-profile/job.js';
import { productReportJob } from '../../../jobs/product-report/job.js';
import { PositionRow } from '../commit/position.js';
import type { Servers } from '../servers/servers.js';
import { awaitLeaders } from '../servers/setup.js';
import type { JobState } from './job-stage.js';

/**
 * Gives a cluster of format 1 the topic of the orders job, and starts the product report where its topic has been read to.
 * Every worker does this before it runs a job, and it changes nothing the second time.
 */
export async function addJobsOfFormat2(servers: Servers): Promise<void> {
  const { hbase, manifests, topicAdmin } = servers;
  const { generation, partitions } = await manifests.forWriting();
  if (await topicAdmin.isIncomplete()) await topicAdmin.create().then(() => awaitLeaders(servers));
  for (let partition = 0; partition < partitions; partition++) {
    const rowOf = (job: string) => new PositionRow<Partial<JobState>>(hbase, { generation, job, partition });
    const { offset, state } = await rowOf(productProfileJob.name).read();
    if (offset && !state?.sent) await rowOf(productReportJob.name).startAt(offset, state);
  }
}
