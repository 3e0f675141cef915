import { messageOf, UnavailableError } from '../../schema/errors.js';

/** Waits for an LMDB write, and turns a failed commit, such as on a full disk, into an UnavailableError. */
export async function committed<Result>(write: Promise<Result>): Promise<Result> {
  try {
    return await write;
  } catch (error) {
    const { commitError } = error as { commitError?: Promise<never> };
    if (!commitError) throw error;
    throw new UnavailableError('the embedded store', await commitError.catch(messageOf));
  }
}
