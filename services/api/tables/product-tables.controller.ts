import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import { productProfile } from '../../../jobs/product-profile/tables.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { productHistory } from '../../../jobs/user-history/tables.js';
import { idParameter, type IdParameter } from '../../../schema/api/catalogue.js';
import { pageQuery } from '../../../schema/api/lists.js';
import {
  productHistoryList,
  profileList,
  rowQuery,
  similarProductList,
  similarProductsQuery,
  type RowQuery,
} from '../../../schema/api/tables.js';
import { Documented } from '../documented.js';
import { RowLists } from './row-lists.js';

const SIMILAR_BY = { history: similarityTables.px, profile: similarityTables.ps };

@ApiTags('Products')
@Controller('v1/products/:id')
export class ProductTablesController {
  constructor(private readonly lists: RowLists) {}

  @Get('history')
  @Documented("The product's events per user, in the order of the users' ids", productHistoryList)
  history(@Param({ schema: idParameter }) { id }: IdParameter, @Query({ schema: rowQuery }) query: RowQuery) {
    return this.lists.userCells(productHistory, id, query);
  }

  @Get('profile')
  @Documented("The product's events per sex and age band", profileList)
  profile(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Query({ schema: pageQuery }) page: z.infer<typeof pageQuery>,
  ) {
    return this.lists.tags(productProfile, id, page);
  }

  @Get('similar')
  @Documented('The most similar products, as of the last recompute', similarProductList)
  similar(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Query({ schema: similarProductsQuery }) query: z.infer<typeof similarProductsQuery>,
  ) {
    return this.lists.products(SIMILAR_BY[query.by], id, 'score', query);
  }
}
