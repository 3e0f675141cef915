import { Controller, Get, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { recommendationQuery, recommendations } from '../../../schema/api/recommendations.js';
import type { RecommendationQuery, Recommendations } from '../../../schema/api/recommendations.js';
import { Recommender } from '../../recommender/recommender.js';
import { isFromBrowser } from '../access/browsers.js';
import { Documented } from '../documented.js';
import { SendsEncodedJson } from '../encoded.js';
import { PublicLists } from './public-lists.js';

type Items = Recommendations['items'];

/** A page that is served again has the same array of items, and they are most of a reply. */
function encoder(show: (items: Items) => Items): (list: Recommendations) => string {
  const itemsJson = new WeakMap<Items, string>();
  return ({ id, strategy, items, next, experiment, arm, degraded }) => {
    let json = itemsJson.get(items);
    if (json === undefined) itemsJson.set(items, (json = JSON.stringify(show(items))));
    return `${JSON.stringify({ id, strategy, next, experiment, arm, degraded }).slice(0, -1)},"items":${json}}`;
  };
}

@ApiTags('Recommendations')
@Controller('v1/recommendations')
export class RecommendationsController {
  readonly #encodeWhole = encoder((items) => items);
  readonly #encodePublic = encoder((items) => this.publicLists.redact(items));

  constructor(
    private readonly recommender: Recommender,
    private readonly publicLists: PublicLists,
  ) {}

  @Get()
  @Documented('Products for a user, a product page or a cart', recommendations)
  @SendsEncodedJson()
  async list(
    @Query({ schema: recommendationQuery }) query: RecommendationQuery,
    @Req() request: FastifyRequest,
  ): Promise<string> {
    if (query.userId !== undefined) request.caller.checkUser(query.userId, query.userToken);
    if (!isFromBrowser(request)) return this.#encodeWhole(await this.recommender.recommend(query));
    this.publicLists.check(query);
    return this.#encodePublic(await this.recommender.recommend(query));
  }
}
