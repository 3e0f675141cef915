import { Controller, Get, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { recommendationQuery, recommendations } from '../../../schema/api/recommendations.js';
import type { RecommendationQuery, Recommendations } from '../../../schema/api/recommendations.js';
import { Recommender } from '../../recommender/recommender.js';
import { Documented } from '../documented.js';

@ApiTags('Recommendations')
@Controller('v1/recommendations')
export class RecommendationsController {
  constructor(private readonly recommender: Recommender) {}

  @Get()
  @Documented('Products for a user, a product page or a cart', recommendations)
  list(
    @Query({ schema: recommendationQuery }) query: RecommendationQuery,
    @Req() { caller }: FastifyRequest,
  ): Promise<Recommendations> {
    if (query.userId !== undefined) caller.checkUser(query.userId, query.userToken);
    return this.recommender.recommend(query);
  }
}
