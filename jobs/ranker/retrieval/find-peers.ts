import { coOccurrences } from '../state/co-occurrences.js';
import type { Query } from './query.js';
import { placesOfHighest } from '../select.js';

const VOTING_PRODUCTS = 48;
/** The latest shoppers of the product at a place vote: VOTERS / (1 + place) of them, and at least LEAST_VOTERS. */
const VOTERS = 1024;
const LEAST_VOTERS = 48;
/** A short history is weak evidence for each peer, and costs little to compare, so it gets twice as many. */
const PEERS = 64;
const SHORT_HISTORY = 24;

/** An open-addressed table from a user's number to their place in `voters`, plus 1. It is never half full. */
const BUCKET_BITS = 14;
const BUCKETS = 1 << BUCKET_BITS;
const places = new Uint16Array(BUCKETS);
const voters = new Int32Array(BUCKETS);
const votes = new Float32Array(BUCKETS);

/** The users who lately chose most of what this user chose, likeliest first. A rare or recent product counts more. */
export function findPeers({ rows, sequence, users }: Query): number[] {
  places.fill(0);
  let size = 0;
  for (let place = 0; place < Math.min(VOTING_PRODUCTS, sequence.length); place++) {
    if (sequence.product(place) < 0) continue;
    const row = rows.get(coOccurrences, sequence.product(place));
    const vote = (1 + 2 / (1 + place)) / Math.sqrt(8 + row.shoppers);
    const first = Math.max(0, row.shoppers - Math.max(LEAST_VOTERS, Math.floor(VOTERS / (1 + place))));
    for (let i = row.shoppers - 1; i >= first; i--) {
      const user = row.shopper(i);
      let bucket = Math.imul(user, 0x9e3779b1) >>> (32 - BUCKET_BITS);
      while (places[bucket] !== 0 && voters[places[bucket]! - 1] !== user) bucket = (bucket + 1) & (BUCKETS - 1);
      if (places[bucket] === 0) {
        voters[size] = user;
        votes[size] = 0;
        places[bucket] = ++size;
      }
      votes[places[bucket]! - 1]! += vote;
    }
  }
  return placesOfHighest(votes, size, sequence.length > SHORT_HISTORY ? PEERS : 2 * PEERS)
    .sort((a, b) => votes[b]! - votes[a]!)
    .map((place) => voters[place]!)
    .filter((user) => !users.includes(user));
}
