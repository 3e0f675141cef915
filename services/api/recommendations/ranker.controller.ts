import { Controller, Get, Inject } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { progressRows } from '../../../jobs/ranker/learning/progress.js';
import { SIGNALS } from '../../../jobs/ranker/signals/index.js';
import { rankerReport, type RankerReport } from '../../../schema/api/ranker.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';

const LEAST_TRIALS = 100;

@ApiTags('Recommendations')
@Controller('v1/ranker')
export class RankerController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Get()
  @Documented('What the ranker behind `best` has learned', rankerReport)
  report(): Promise<RankerReport> {
    return this.stores.tables.read((rows) => {
      const { examples, trials, hitRate, influence } = rows.get(progressRows, 0);
      const total = influence.reduce((sum, part) => sum + part, 0) || 1;
      const signals = SIGNALS.map(({ name, label }, i) => ({ name, label, share: influence[i]! / total }));
      return {
        lessons: examples,
        hitRate: trials < LEAST_TRIALS ? null : hitRate,
        signals: signals.sort((a, b) => b.share - a.share),
      };
    });
  }
}
