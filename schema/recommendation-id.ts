import { z } from 'zod';
import { strategyName, type StrategyName } from './api/recommendations.js';

/** What a recommendation's id says of its list. */
export interface ListLabel {
  /** As the request named them, so perhaps a visitor. Empty for a list served to nobody in particular. */
  userId: string;
  strategy: StrategyName;
  placement?: string;
  experiment?: string;
  arm?: string;
  servedAt: number;
}

// An id is `r1.<label>.<signature>`. The label is base64url of a line of JSON followed by the user's id as it is.
const PREFIX = 'r1.';

const optionalText = z
  .string()
  .nullable()
  .transform((text) => text ?? undefined);
const labelFields = z.tuple([strategyName, optionalText, optionalText, optionalText, z.int(), z.int()]);

/** The part of an id that is signed. `serial` tells apart equal lists of one millisecond. */
export function writeLabel(
  { userId, strategy, placement, experiment, arm, servedAt }: ListLabel,
  serial: number,
): string {
  const fields = JSON.stringify([strategy, placement, experiment, arm, servedAt, serial]);
  return PREFIX + Buffer.from(`${fields}\n${userId}`).toString('base64url');
}

/** Does not check the signature: the API does that before an id reaches the log. Undefined for any other text. */
export function readLabel(recommendationId: string): ListLabel | undefined {
  if (!recommendationId.startsWith(PREFIX)) return undefined;
  const text = Buffer.from(recommendationId.split('.')[1]!, 'base64url').toString();
  const lineEnd = text.indexOf('\n');
  try {
    const [strategy, placement, experiment, arm, servedAt] = labelFields.parse(JSON.parse(text.slice(0, lineEnd)));
    return { userId: text.slice(lineEnd + 1), strategy, placement, experiment, arm, servedAt };
  } catch {
    return undefined;
  }
}
