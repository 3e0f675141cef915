import { Inject, Module, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { Config } from '../../../schema/config/index.js';
import { logger } from '../../platform/logger.js';
import { Recommender } from '../../recommender/recommender.js';
import { signerOf } from '../../attribution/signing.js';
import type { Stores } from '../../ports/stores.js';
import { CONFIG, STORES } from '../tokens.js';
import { AliasesController } from './aliases.controller.js';
import { PublicLists } from './public-lists.js';
import { RankerController } from './ranker.controller.js';
import { RecommendationsController } from './recommendations.controller.js';
import { RulesController } from './rules.controller.js';

@Module({
  controllers: [RecommendationsController, RulesController, AliasesController, RankerController],
  providers: [
    PublicLists,
    {
      provide: Recommender,
      inject: [STORES, CONFIG],
      useFactory: (stores: Stores, config: Config) => new Recommender(stores, config),
    },
  ],
})
export class RecommendationsModule implements OnModuleInit, OnModuleDestroy {
  constructor(
    @Inject(STORES) private readonly stores: Stores,
    private readonly recommender: Recommender,
  ) {}

  /** The secret is fetched now, so that lists can be signed should the catalogue go down. Failing that, on first use. */
  async onModuleInit(): Promise<void> {
    await signerOf(this.stores.catalogue).catch((err: unknown) => logger.warn({ err }, 'cannot sign lists yet'));
  }

  onModuleDestroy(): void {
    this.recommender.close();
  }
}
