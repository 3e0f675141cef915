import type { ImportFault, ImportOptions } from '../../schema/api/imports.js';
import { messageOf, UsageError } from '../../schema/errors.js';

/** The file can be read in more than one way, or lacks something that an option can give. Nothing is written. */
export class OptionError extends UsageError {
  constructor(
    message: string,
    readonly option: keyof ImportOptions,
    public headers?: string[],
  ) {
    super(message);
  }
}

/** Thrown to reject one row. It is no Error, since a stack trace would cost more than reading the row. */
export class RowFault {
  constructor(readonly reason: string) {}
}

/** Thrown when a cell's meaning depends on the rest of its file. After `scan`, the row is read again. */
export class NeedsFullScan {
  constructor(readonly scan: () => Promise<void>) {}
}

export function faultOf(error: unknown): ImportFault {
  const message = messageOf(error);
  return error instanceof OptionError ? { message, option: error.option, headers: error.headers } : { message };
}
