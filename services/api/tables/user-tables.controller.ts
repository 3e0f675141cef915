import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import { userHistory } from '../../../jobs/user-history/tables.js';
import { userInterest } from '../../../jobs/user-interest/tables.js';
import { userProfile } from '../../../jobs/user-profile/tables.js';
import { idParameter, type IdParameter } from '../../../schema/api/catalogue.js';
import { pageQuery } from '../../../schema/api/lists.js';
import {
  interestList,
  profileList,
  rowQuery,
  similarUserList,
  similarUsersQuery,
  userHistoryList,
  type RowQuery,
} from '../../../schema/api/tables.js';
import { Documented } from '../documented.js';
import { RowLists } from './row-lists.js';

const SIMILAR_BY = { history: similarityTables.ux, profile: similarityTables.us, interest: similarityTables.ui };

@ApiTags('Users')
@Controller('v1/users/:id')
export class UserTablesController {
  constructor(private readonly lists: RowLists) {}

  @Get('history')
  @Documented("The user's events per product", userHistoryList)
  history(@Param({ schema: idParameter }) { id }: IdParameter, @Query({ schema: rowQuery }) query: RowQuery) {
    return this.lists.products(userHistory, id, 'count', query);
  }

  @Get('interest')
  @Documented("The user's interest per product", interestList)
  interest(@Param({ schema: idParameter }) { id }: IdParameter, @Query({ schema: rowQuery }) query: RowQuery) {
    return this.lists.products(userInterest, id, 'score', query);
  }

  @Get('profile')
  @Documented("The user's events per attribute value", profileList)
  profile(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Query({ schema: pageQuery }) page: z.infer<typeof pageQuery>,
  ) {
    return this.lists.tags(userProfile, id, page);
  }

  @Get('similar')
  @Documented('The most similar users, as of the last recompute', similarUserList)
  similar(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Query({ schema: similarUsersQuery }) query: z.infer<typeof similarUsersQuery>,
  ) {
    return this.lists.users(SIMILAR_BY[query.by], id, query);
  }
}
