import { Controller, Get, Inject, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import {
  productReport,
  productsQuery,
  type ProductReport,
  type ProductsQuery,
} from '../../../schema/api/analytics-products.js';
import type { Config } from '../../../schema/config/index.js';
import { Days } from '../../analytics/days.js';
import { ProductReports } from '../../analytics/product-report.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { CONFIG, STORES } from '../tokens.js';

@ApiTags('Analytics')
@Controller('v1/analytics/products')
export class ProductReportController {
  readonly #reports: ProductReports;

  constructor(
    @Inject(STORES) private readonly stores: Stores,
    @Inject(CONFIG) private readonly config: Config,
  ) {
    this.#reports = new ProductReports(stores);
  }

  @Get()
  @Documented('Views, carts, units, returns, revenue and conversion by article, with its variants', productReport)
  async get(
    @Query({ schema: productsQuery }) query: ProductsQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ProductReport | string> {
    const range = new Days(this.config, await this.stores.live.streamTime()).range(query);
    if (query.format === 'json') return this.#reports.page(range, query);
    const csv = await this.#reports.csv(range, query);
    reply.type('text/csv; charset=utf-8').header('content-disposition', 'attachment; filename="products.csv"');
    return csv;
  }
}
