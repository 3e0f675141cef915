import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { z } from 'zod';
import { describeIssues, UsageError } from '../../schema/errors.js';

/** Checks each parameter against its schema. Unlike Nest's own pipe it does not wait, which the busy routes feel. */
export class SchemaPipe implements PipeTransform {
  transform(value: unknown, { schema }: ArgumentMetadata): unknown {
    if (!schema) return value;
    const { data, error } = (schema as z.ZodType).safeParse(value);
    if (error) throw new UsageError(describeIssues(error.issues));
    return data;
  }
}
