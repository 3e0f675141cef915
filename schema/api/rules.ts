import { z } from 'zod';
import { MAX_ATTRIBUTE_CHARACTERS } from '../catalogue.js';
import { idInput, idText } from '../id.js';
import { timeInput, timeOutput } from '../time.js';
import { limitParameter, listOf, pageQuery } from './lists.js';
import { MAX_LIST_LENGTH, placementName } from './recommendations.js';

export const MAX_RULES = 1000;
export const RULE_EFFECTS = ['pin', 'boost', 'bury', 'hide'] as const;

export const ruleInput = z
  .strictObject({
    id: idInput.optional().describe('A rule with this id is replaced. Without it, one is made up.'),
    name: z.string().max(200).optional(),
    effect: z.enum(RULE_EFFECTS),
    productId: idInput.optional().describe('Give this, or `attribute` and `value`.'),
    attribute: idText.optional(),
    value: z.string().min(1).max(MAX_ATTRIBUTE_CHARACTERS).optional(),
    position: z.int().min(1).max(MAX_LIST_LENGTH).optional().describe('For `pin`: its place in the list. Default 1.'),
    factor: z.number().min(0.001).max(1000).optional().describe('For `boost`: multiplies the score. Default 2.'),
    placement: placementName.optional().describe('Only in lists for this placement.'),
    from: timeInput.optional().describe('In force over `[from, to)`, by the clock.'),
    to: timeInput.optional(),
  })
  .check(({ value: rule, issues }) => {
    const refuse = (field: string, message: string) =>
      issues.push({ code: 'custom', path: [field], message, input: rule });
    const byAttribute = rule.attribute !== undefined;
    if (byAttribute === (rule.productId !== undefined)) refuse('productId', 'give either this, or attribute and value');
    if (byAttribute !== (rule.value !== undefined)) refuse('value', 'attribute and value go together');
    if (rule.position !== undefined && rule.effect !== 'pin') refuse('position', 'is only for pin');
    if (rule.factor !== undefined && rule.effect !== 'boost') refuse('factor', 'is only for boost');
    if ((rule.from ?? -Infinity) >= (rule.to ?? Infinity)) refuse('to', 'must be after from');
  });
export type RuleInput = z.output<typeof ruleInput>;

export const rule = z
  .object({
    id: z.string(),
    name: z.string().optional(),
    effect: z.enum(RULE_EFFECTS),
    productId: z.string().optional(),
    attribute: z.string().optional(),
    value: z.string().optional(),
    position: z.int().optional(),
    factor: z.number().optional(),
    placement: z.string().optional(),
    from: timeOutput.optional(),
    to: timeOutput.optional(),
  })
  .meta({ id: 'Rule' });
export type Rule = z.infer<typeof rule>;

export const rulesQuery = pageQuery.extend({ limit: limitParameter(MAX_RULES) });
export const ruleList = listOf(rule);
export type RuleList = z.infer<typeof ruleList>;
