import { randomUUID } from 'node:crypto';
import { Body, ConflictException, Controller, Delete, Get, Inject, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import { idParameter, type IdParameter } from '../../../schema/api/catalogue.js';
import { MAX_RULES, rule, ruleInput, ruleList, rulesQuery } from '../../../schema/api/rules.js';
import type { Rule, RuleInput, RuleList } from '../../../schema/api/rules.js';
import { compareIds, idText } from '../../../schema/id.js';
import { isoTime } from '../../../schema/time.js';
import { RULES } from '../../recommender/shop-rules.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { Stores } from '../../ports/stores.js';
import { found } from '../catalogue/found.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';

@ApiTags('Recommendations')
@Controller('v1/rules')
export class RulesController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Post()
  @Documented('Create or replace a shop rule; it is in force on the next request', rule)
  async put(@Body({ schema: ruleInput }) { id = randomUUID(), from, to, ...fields }: RuleInput): Promise<Rule> {
    const rules = await this.#rules();
    if (rules.size >= MAX_RULES && !rules.has(id)) {
      throw new ConflictException(`a shop can have ${MAX_RULES} rules: delete one first`);
    }
    const [start, end] = [from, to].map((time) => (time === undefined ? undefined : isoTime(time)));
    const stored = { id, ...fields, from: start, to: end };
    await this.stores.catalogue.putDocument(RULES, id, stored);
    return stored;
  }

  @Get()
  @Documented('List the shop rules, in the order of their ids', ruleList)
  async list(@Query({ schema: rulesQuery }) { limit, cursor }: z.infer<typeof rulesQuery>): Promise<RuleList> {
    const after = fromCursor(cursor, idText) ?? '';
    const rest = [...(await this.#rules()).values()].filter(({ id }) => compareIds(id, after) > 0);
    const items = rest.sort((a, b) => compareIds(a.id, b.id)).slice(0, limit);
    return { items, next: rest.length > limit ? toCursor(items.at(-1)!.id) : undefined };
  }

  @Get(':id')
  @Documented('Read a shop rule', rule)
  async get(@Param({ schema: idParameter }) { id }: IdParameter): Promise<Rule> {
    return found((await this.#rules()).get(id), 'rule', id);
  }

  @Delete(':id')
  @Documented('Delete a shop rule', undefined, 204)
  async delete(@Param({ schema: idParameter }) { id }: IdParameter): Promise<void> {
    found(await this.stores.catalogue.deleteDocument(RULES, id), 'rule', id);
  }

  async #rules(): Promise<ReadonlyMap<string, Rule>> {
    return (await this.stores.catalogue.view()).documents(RULES) as ReadonlyMap<string, Rule>;
  }
}
