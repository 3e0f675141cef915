import { links } from '../state/links.js';
import { ENTRY, minuteOf, trails } from '../state/trail.js';
import { board, MOST_SLOTS } from './board.js';
import { signal } from './names.js';
import type { Question } from './question.js';
import { placesOfHighest } from './select.js';

const VOTING_PRODUCTS = 48;
const MOST_PEERS = 64;
const MOST_ENTRIES = 10000;
const VISIT_REACH = 10;
const LATELY_MINUTES = 14 * 1440;
const POW = 2;
const OWN = 50;
const PM = 3;
const LEN = 0.5;

const BUCKETS = 1 << 14;
const placeByBucket = new Uint16Array(BUCKETS);
const voters = new Int32Array(BUCKETS);
const votes = new Float32Array(BUCKETS);
/** By slot: how much sharing that product counts, over the whole history and over the last few. */
const ownWeights = new Float32Array(MOST_SLOTS);
const recentWeights = new Float32Array(MOST_SLOTS);

/** The users who lately chose most of what this user chose, likeliest first. A rare product says more. */
function findPeers({ rows, trail, users }: Question): number[] {
  placeByBucket.fill(0);
  let size = 0;
  for (let place = 0; place < Math.min(VOTING_PRODUCTS, trail.length); place++) {
    if (trail.product(place) < 0) continue;
    const { shoppers } = rows.get(links, trail.product(place));
    const vote = (1 + 2 / (1 + place)) / Math.sqrt(8 + shoppers.length);
    for (let i = shoppers.length - 1; i >= 0; i--) {
      const user = shoppers[i]!;
      let bucket = Math.imul(user, 0x9e3779b1) >>> 18;
      while (placeByBucket[bucket] && voters[placeByBucket[bucket]! - 1] !== user) bucket = (bucket + 1) % BUCKETS;
      if (placeByBucket[bucket]) votes[placeByBucket[bucket]! - 1]! += vote;
      else {
        voters[size] = user;
        votes[size] = vote;
        placeByBucket[bucket] = ++size;
      }
    }
  }
  return placesOfHighest(votes, size, MOST_PEERS)
    .sort((a, b) => votes[b]! - votes[a]!)
    .map((place) => voters[place]!)
    .filter((user) => !users.includes(user));
}

/**
 * Sums what similar users chose: ever, lately, and around the product that they share with this user's latest few.
 * The user's own products hold the board's first slots, latest first.
 */
export function sumPeers(question: Question): number {
  const { rows, head, trail } = question;
  const peers = findPeers(question).map((user) => rows.get(trails, user).entries);
  const { merit, slots } = board;
  const [ever, lately, visits] = board.sums.slice(signal('similar-users')) as [
    Float32Array,
    Float32Array,
    Float32Array,
  ];
  let lastOwnSlot = 0;
  let ownNorm = 0;
  for (let place = 0; place < trail.length; place++) {
    if (trail.product(place) < 0) continue;
    const slot = board.slotOf(trail.product(place));
    lastOwnSlot = Math.max(lastOwnSlot, slot);
    ownNorm += (ownWeights[slot] = 1 / (1 + place / OWN)) ** 2;
    recentWeights[slot] = 1 / (1 + place) ** 1.5;
  }

  const likenesses: { entries: number[]; whole: number; recent: number; anchor: number }[] = [];
  let [wholeSum, recentSum, mass, read] = [0, 0, 0, 0];
  for (const entries of peers) {
    if (read > MOST_ENTRIES) break;
    read += entries.length / ENTRY;
    let [shared, recent, anchor, anchorSlot] = [0, 0, 0, MOST_SLOTS];
    for (let at = 0; at < entries.length; at += ENTRY) {
      const slot = slots[entries[at]!] ?? 0;
      if (slot === 0 || slot > lastOwnSlot) continue;
      shared += ownWeights[slot]!;
      recent += recentWeights[slot]!;
      if (slot < anchorSlot) [anchor, anchorSlot] = [at, slot];
    }
    if (!shared) continue;
    const length = entries.length / ENTRY;
    const whole = (shared / Math.sqrt(ownNorm) / (length + 2) ** LEN) ** POW;
    recent = recent ** 2 / Math.sqrt(length + 2);
    likenesses.push({ entries, whole, recent, anchor });
    wholeSum += whole;
    recentSum += recent;
    mass += whole * length;
  }

  const now = minuteOf(head.now);
  const meritFactor = (PM * wholeSum) / mass;
  for (const { entries, whole, recent, anchor } of likenesses) {
    const share = whole / wholeSum;
    for (let at = 0; at < entries.length; at += ENTRY) {
      const slot = board.slotOf(entries[at]!);
      const freshness = LATELY_MINUTES / (LATELY_MINUTES + Math.max(0, now - entries[at + 1]!));
      const fresh = share * freshness * freshness;
      ever[slot]! += share;
      lately[slot]! += fresh;
      merit[slot]! += (share + 3 * fresh) * meritFactor;
    }
    const end = Math.min(entries.length - 1, anchor + VISIT_REACH * ENTRY);
    for (let at = Math.max(0, anchor - VISIT_REACH * ENTRY); at <= end; at += ENTRY) {
      const distance = (at - anchor) / ENTRY;
      const amount = recent / recentSum / (distance > 0 ? distance : 1 - distance);
      const slot = board.slotOf(entries[at]!);
      visits[slot]! += amount;
      merit[slot]! += amount / 4;
    }
  }
  return wholeSum;
}
