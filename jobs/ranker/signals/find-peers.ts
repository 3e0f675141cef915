import { links } from '../state/links.js';
import type { Question } from './question.js';
import { placesOfHighest } from '../select.js';

const VOTING_PRODUCTS = 48;
const MOST_PEERS = 64;

/** An open-addressed table from a user's number to their place in `voters`, plus 1. It is never half full. */
const BUCKET_BITS = 14;
const BUCKETS = 1 << BUCKET_BITS;
const places = new Uint16Array(BUCKETS);
const voters = new Int32Array(BUCKETS);
const votes = new Float32Array(BUCKETS);

/** The users who lately chose most of what this user chose, likeliest first. A rare or recent product says more. */
export function findPeers({ rows, trail, users }: Question): number[] {
  places.fill(0);
  let size = 0;
  for (let place = 0; place < Math.min(VOTING_PRODUCTS, trail.length); place++) {
    if (trail.product(place) < 0) continue;
    const { shoppers } = rows.get(links, trail.product(place));
    const vote = (1 + 2 / (1 + place)) / Math.sqrt(8 + shoppers.length);
    for (let i = shoppers.length - 1; i >= 0; i--) {
      const user = shoppers[i]!;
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
  return placesOfHighest(votes, size, MOST_PEERS)
    .sort((a, b) => votes[b]! - votes[a]!)
    .map((place) => voters[place]!)
    .filter((user) => !users.includes(user));
}
