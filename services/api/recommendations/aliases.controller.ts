import { Body, ConflictException, Controller, Inject, Param, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { idParameter, type IdParameter } from '../../../schema/api/catalogue.js';
import { alias, aliasInput, userToken, type Alias } from '../../../schema/api/recommendations.js';
import { quote, UsageError } from '../../../schema/errors.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';

const aliasQuery = z.object({ userToken });

@ApiTags('Users')
@Controller('v1/users/:id/aliases')
export class AliasesController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  /** The tie and its control record are two writes, both harmless to repeat, so a retry mends a half-done call. */
  @Post()
  @Documented('Say that a visitor is this user', alias)
  async tie(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Body({ schema: aliasInput }) { id: visitorId, userToken: token }: z.infer<typeof aliasInput>,
    @Query({ schema: aliasQuery }) query: z.infer<typeof aliasQuery>,
    @Req() { caller }: FastifyRequest,
  ): Promise<Alias> {
    caller.checkTie(visitorId, id, token ?? query.userToken);
    const { catalogue, intake } = this.stores;
    const [{ userId }, visitor] = await Promise.all([catalogue.identity(id), catalogue.identity(visitorId)]);
    if (visitorId === userId) throw new UsageError('id: is the user; give the id of a visitor');
    // Ties are one step long, so that one lookup finds all of a person's ids.
    if (visitor.userId === visitorId && visitor.visitorIds.length) {
      throw new ConflictException(`${quote(visitorId)} has visitors of its own, so it cannot be one`);
    }
    if ((await catalogue.tie(visitorId, userId)) !== userId) {
      throw new ConflictException(`${quote(visitorId)} is tied to another user: give the browser a new visitor id`);
    }
    const time = Date.now();
    await intake.submit({ events: [], controls: [{ kind: 'alias', userId, visitorId, time }], arrivedAt: time });
    return { userId, visitorId };
  }
}
