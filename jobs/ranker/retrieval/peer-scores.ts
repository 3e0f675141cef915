import {
  ENTRY,
  minuteOf,
  eventWeightOf,
  SEQUENCE_LENGTH,
  userSequences,
  type UserSequence,
} from '../state/user-sequence.js';
import { accumulator, MOST_SLOTS } from './accumulator.js';
import { findPeers } from './find-peers.js';
import type { Shortlist } from './shortlist.js';

/** Of each peer's sequence only the latest products are read, and of all peers together only so many. */
const PEER_REACH = 160;
const MOST_READ = 8000;
/** How far a similar visit reaches, either side of the shared product. */
const VISIT_REACH = 10;
/** A choice this old counts a quarter as much in `similar-users-lately`. */
const LATELY_MINUTES = 14 * 1440;
/** The user's product this far back counts half. */
const HALF_PLACE = 50;
/** What all peers together add to the retrieval scores, where one co-occurrence signal adds 1. */
const PEER_SCORE = 3;
/** A user who floods the shop is nobody's peer. */
const LEAST_EVENT_WEIGHT = 0.01;

const RECENT_WEIGHTS = Float32Array.from({ length: SEQUENCE_LENGTH }, (_, place) => (1 + place) ** -0.7);

/** By slot: how much sharing that product counts, over the whole history and over the last few. */
const wholeWeights = new Float32Array(MOST_SLOTS);
const recentWeights = new Float32Array(MOST_SLOTS);

const everSums = accumulator.addColumn();
const latelySums = accumulator.addColumn();
const visitSums = accumulator.addColumn();
export const peerSums = { ever: everSums, lately: latelySums, visits: visitSums };

interface Peer {
  entries: readonly number[];
  /** Where the part that is read starts, and where it holds the latest product that the two share. */
  start: number;
  anchor: number;
  /** The squared cosine with the user's whole history; the overlap with their last few products, cubed, over its length. */
  whole: number;
  recent: number;
}

/** Returns the first slot that is not the user's own, and the squared length of `wholeWeights`. */
function weighOwn(sequence: UserSequence): [firstNew: number, squares: number] {
  let slot = 1;
  let squares = 0;
  for (let place = 0; place < sequence.length; place++) {
    if (accumulator.slots[sequence.product(place)] !== slot) continue;
    const weight = (wholeWeights[slot] = 1 / (1 + place / HALF_PLACE));
    squares += weight * weight;
    recentWeights[slot++] = RECENT_WEIGHTS[place]!;
  }
  return [slot, squares];
}

function compare(entries: readonly number[], firstNew: number, squares: number): Peer {
  const { slots, redirect } = accumulator;
  const start = Math.max(0, entries.length - PEER_REACH * ENTRY);
  let whole = 0;
  let recent = 0;
  let anchor = 0;
  let anchorSlot = firstNew;
  for (let at = start, stride = ENTRY; at < entries.length; at += stride) {
    const product = redirect ? redirect(entries[at]!) : entries[at]!;
    const slot = product < slots.length ? slots[product]! : 0;
    if (slot === 0 || slot >= firstNew) continue;
    whole += wholeWeights[slot]!;
    recent += recentWeights[slot]!;
    if (slot < anchorSlot) {
      anchor = at;
      anchorSlot = slot;
    }
  }
  const length = (entries.length - start) / ENTRY + 2;
  return { entries, start, anchor, whole: whole ** 2 / squares / length, recent: recent ** 3 / length };
}

function addChoices({ entries, start }: Peer, share: number, now: number): void {
  const { slots } = accumulator;
  for (let at = start, stride = ENTRY; at < entries.length; at += stride) {
    const product = entries[at]!;
    const slot = (product < slots.length && slots[product]) || accumulator.slotOf(product);
    const freshness = LATELY_MINUTES / (LATELY_MINUTES + Math.abs(now - entries[at + 1]!));
    everSums[slot]! += share;
    latelySums[slot]! += share * freshness * freshness;
  }
}

function addVisit({ entries, anchor }: Peer, share: number): void {
  const end = Math.min(entries.length - 1, anchor + VISIT_REACH * ENTRY);
  for (let at = Math.max(0, anchor - VISIT_REACH * ENTRY); at <= end; at += ENTRY) {
    const distance = (at - anchor) / ENTRY;
    const amount = share / (distance > 0 ? distance : 1 - distance);
    const slot = accumulator.slotOf(entries[at]!);
    visitSums[slot]! += amount;
    accumulator.scores[slot]! += amount / 4;
  }
}

/**
 * Sums what similar users chose: ever, lately, and around the product that they share with this user's latest few.
 * The user's own products must hold the accumulator's first slots, latest first. Returns the peers' total similarity.
 */
export function sumPeers({ query }: Shortlist): number {
  const { rows, head, sequence } = query;
  const [firstNew, squares] = weighOwn(sequence);
  const peers: Peer[] = [];
  let read = 0;
  let whole = 0;
  let recent = 0;
  let mass = 0;
  for (const user of findPeers(query)) {
    if (read > MOST_READ) break;
    const other = rows.get(userSequences, user);
    if (eventWeightOf(other, other.time) < LEAST_EVENT_WEIGHT) continue;
    const peer = compare(other.entries, firstNew, squares);
    const length = (peer.entries.length - peer.start) / ENTRY;
    read += length;
    if (!(peer.whole > 0)) continue;
    peers.push(peer);
    whole += peer.whole;
    recent += peer.recent;
    mass += peer.whole * length;
  }
  if (!peers.length) return 0;

  for (const peer of peers) {
    addChoices(peer, peer.whole / whole, minuteOf(head.now));
    addVisit(peer, peer.recent / recent);
  }
  const { scores, size } = accumulator;
  const factor = (PEER_SCORE * whole) / mass;
  for (let slot = firstNew; slot < size; slot++) scores[slot]! += factor * (everSums[slot]! + 3 * latelySums[slot]!);
  return whole;
}
