import { Body, Controller, Get, Inject, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import {
  idParameter,
  storedReceipt,
  userList,
  userPatch,
  usersBody,
  usersQuery,
} from '../../../schema/api/catalogue.js';
import type { IdParameter, UserList } from '../../../schema/api/catalogue.js';
import { toUser, user, type User } from '../../../schema/catalogue.js';
import { listEveryone } from '../../analytics/people.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';
import { found } from './found.js';

@ApiTags('Users')
@Controller('v1/users')
export class UsersController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Post()
  @Documented('Create or replace one user or an array', storedReceipt)
  async put(@Body({ schema: usersBody }) users: z.infer<typeof usersBody>) {
    await this.stores.catalogue.putUsers(users.map(toUser));
    return { stored: users.length };
  }

  @Get()
  @Documented('List or search users, in the order of their ids', userList)
  async list(
    @Query({ schema: usersQuery }) { q, id: ids, all, ...page }: z.infer<typeof usersQuery>,
  ): Promise<UserList> {
    if (ids.length === 0) return all ? listEveryone(this.stores, q, page) : this.stores.catalogue.listUsers(q, page);
    const users = await this.stores.catalogue.getUsers(ids);
    return { items: ids.flatMap((id) => users.get(id) ?? []) };
  }

  @Get(':id')
  @Documented('Read a user', user)
  async get(@Param({ schema: idParameter }) { id }: IdParameter): Promise<User> {
    return found((await this.stores.catalogue.getUsers([id])).get(id), 'user', id);
  }

  @Patch(':id')
  @Documented('Change the fields given; null clears one', user)
  async patch(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Body({ schema: userPatch }) patch: z.infer<typeof userPatch>,
  ): Promise<User> {
    return found(await this.stores.catalogue.updateUser(id, (before) => toUser({ ...before, ...patch })), 'user', id);
  }
}
