import { MINUTE_MS } from '../../schema/time.js';
import type { Caller } from './access/caller.js';

const KIB = 2 ** 10;
const MIB = 2 ** 20;

const TRUSTED = { bodyBytes: 16 * MIB, events: 50_000 };
const PUBLIC = { bodyBytes: 256 * KIB, events: 100 };

/** What one request may bring. */
export const limitsFor = ({ isTrusted }: Caller) => (isTrusted ? TRUSTED : PUBLIC);

/** Parsed JSON takes many times its bytes when its values are tiny, so they are counted first. */
export const MAX_JSON_VALUES = 2_000_000;
export const MAX_JSON_DEPTH = 32;

/** The bodies of all the requests in hand. Each counts for at least LEAST_BODY_BYTES, which bounds their number too. */
export const MAX_BYTES_IN_HAND = 128 * MIB;
export const LEAST_BODY_BYTES = 8 * KIB;
export const BODY_TIMEOUT_MS = MINUTE_MS;
