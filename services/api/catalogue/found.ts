import { NotFoundException } from '@nestjs/common';
import { quote } from '../../../schema/errors.js';

export function found<Item>(item: Item | undefined | false, kind: string, id: string): Item {
  if (!item) throw new NotFoundException(`there is no ${kind} ${quote(id)}`);
  return item;
}
