import { Controller, Get, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { recommendationQuery, recommendations } from '../../../schema/api/recommendations.js';
import type { RecommendationQuery, Recommendations } from '../../../schema/api/recommendations.js';
import { Recommender } from '../../recommender/recommender.js';
import { Documented } from '../documented.js';
import { SendsEncodedJson } from '../encoded.js';

/** A page that is served again has the same array of items, and they are most of a reply. */
const itemsJson = new WeakMap<Recommendations['items'], string>();

function encode({ id, strategy, items, next, experiment, arm, degraded }: Recommendations): string {
  let json = itemsJson.get(items);
  if (json === undefined) itemsJson.set(items, (json = JSON.stringify(items)));
  return `${JSON.stringify({ id, strategy, next, experiment, arm, degraded }).slice(0, -1)},"items":${json}}`;
}

@ApiTags('Recommendations')
@Controller('v1/recommendations')
export class RecommendationsController {
  constructor(private readonly recommender: Recommender) {}

  @Get()
  @Documented('Products for a user, a product page or a cart', recommendations)
  @SendsEncodedJson()
  async list(
    @Query({ schema: recommendationQuery }) query: RecommendationQuery,
    @Req() { caller }: FastifyRequest,
  ): Promise<string> {
    if (query.userId !== undefined) caller.checkUser(query.userId, query.userToken);
    return encode(await this.recommender.recommend(query));
  }
}
