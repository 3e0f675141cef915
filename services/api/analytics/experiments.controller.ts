import { Body, ConflictException, Controller, Delete, Get, Inject, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { experimentInput, experimentReport } from '../../../schema/api/analytics-experiments.js';
import type { ExperimentInput, ExperimentReport } from '../../../schema/api/analytics-experiments.js';
import { listOf } from '../../../schema/api/lists.js';
import { quote } from '../../../schema/errors.js';
import { idText } from '../../../schema/id.js';
import { Experiments } from '../../analytics/experiments.js';
import type { Stores } from '../../ports/stores.js';
import { found } from '../catalogue/found.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';

const KIND = 'A/B test';

@ApiTags('A/B tests')
@Controller('v1/experiments')
export class ExperimentsController {
  readonly #experiments: Experiments;

  constructor(@Inject(STORES) stores: Stores) {
    this.#experiments = new Experiments(stores);
  }

  @Get()
  @Documented('Every A/B test with its report, newest first', listOf(experimentReport))
  async list(): Promise<{ items: ExperimentReport[] }> {
    return { items: await this.#experiments.list() };
  }

  @Post()
  @Documented('Start an A/B test; 409 while another runs at its placement', experimentReport, 201)
  async start(@Body({ schema: experimentInput }) input: ExperimentInput): Promise<ExperimentReport> {
    const outcome = await this.#experiments.start(input);
    if ('started' in outcome) return outcome.started;
    throw new ConflictException(`the test ${quote(outcome.rival.name)} runs at this placement: stop it first`);
  }

  @Get(':id')
  @Documented('One A/B test with its report', experimentReport)
  async get(@Param('id', { schema: idText }) id: string): Promise<ExperimentReport> {
    return found(await this.#experiments.get(id), KIND, id);
  }

  @Post(':id/stop')
  @Documented('Stop an A/B test, and keep its report', experimentReport)
  async stop(@Param('id', { schema: idText }) id: string): Promise<ExperimentReport> {
    return found(await this.#experiments.stop(id), KIND, id);
  }

  @Delete(':id')
  @Documented('Delete an A/B test', undefined, 204)
  async delete(@Param('id', { schema: idText }) id: string): Promise<void> {
    found(await this.#experiments.delete(id), KIND, id);
  }
}
