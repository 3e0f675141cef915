import { ENTRY, minuteOf, sayOf, TRAIL_LENGTH, trails, type Trail } from '../state/trail.js';
import { board, MOST_SLOTS } from './board.js';
import { findPeers } from './find-peers.js';
import { SIGNAL } from './names.js';
import type { Question } from './question.js';

/** Of each peer's trail only the latest products are read, and of all peers together only so many. */
const PEER_REACH = 160;
const MOST_READ = 8000;
/** How far a similar visit reaches, either side of the shared product. */
const VISIT_REACH = 10;
/** A choice this old counts a quarter as much in `similar-users-lately`. */
const LATELY_MINUTES = 14 * 1440;
/** The user's product this far back counts half. */
const HALF_PLACE = 50;
/** What all peers together add to the board's merit, where one link signal adds 1. */
const PEER_MERIT = 3;
/** A user who floods the shop is nobody's peer. */
const LEAST_SAY = 0.01;

const RECENT_WEIGHTS = Float32Array.from({ length: TRAIL_LENGTH }, (_, place) => (1 + place) ** -0.7);

/** By slot: how much sharing that product counts, over the whole history and over the last few. */
const wholeWeights = new Float32Array(MOST_SLOTS);
const recentWeights = new Float32Array(MOST_SLOTS);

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
function weighOwn(trail: Trail): [firstNew: number, squares: number] {
  let slot = 1;
  let squares = 0;
  for (let place = 0; place < trail.length; place++) {
    if (board.slots[trail.product(place)] !== slot) continue;
    const weight = (wholeWeights[slot] = 1 / (1 + place / HALF_PLACE));
    squares += weight * weight;
    recentWeights[slot++] = RECENT_WEIGHTS[place]!;
  }
  return [slot, squares];
}

function compare(entries: readonly number[], firstNew: number, squares: number): Peer {
  const { slots } = board;
  const start = Math.max(0, entries.length - PEER_REACH * ENTRY);
  let whole = 0;
  let recent = 0;
  let anchor = 0;
  let anchorSlot = firstNew;
  for (let at = start; at < entries.length; at += ENTRY) {
    const slot = entries[at]! < slots.length ? slots[entries[at]!]! : 0;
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
  const ever = board.sums[SIGNAL['similar-users']]!;
  const lately = board.sums[SIGNAL['similar-users-lately']]!;
  for (let at = start; at < entries.length; at += ENTRY) {
    const slot = board.slotOf(entries[at]!);
    const freshness = LATELY_MINUTES / (LATELY_MINUTES + Math.abs(now - entries[at + 1]!));
    ever[slot]! += share;
    lately[slot]! += share * freshness * freshness;
  }
}

function addVisit({ entries, anchor }: Peer, share: number): void {
  const visits = board.sums[SIGNAL['similar-visits']]!;
  const end = Math.min(entries.length - 1, anchor + VISIT_REACH * ENTRY);
  for (let at = Math.max(0, anchor - VISIT_REACH * ENTRY); at <= end; at += ENTRY) {
    const distance = (at - anchor) / ENTRY;
    const amount = share / (distance > 0 ? distance : 1 - distance);
    const slot = board.slotOf(entries[at]!);
    visits[slot]! += amount;
    board.merit[slot]! += amount / 4;
  }
}

/**
 * Sums what similar users chose: ever, lately, and around the product that they share with this user's latest few.
 * The user's own products must hold the board's first slots, latest first. Returns how alike the peers are, in all.
 */
export function sumPeers(question: Question): number {
  const { rows, head, trail } = question;
  const [firstNew, squares] = weighOwn(trail);
  const peers: Peer[] = [];
  let read = 0;
  let whole = 0;
  let recent = 0;
  let mass = 0;
  for (const user of findPeers(question)) {
    if (read > MOST_READ) break;
    const other = rows.get(trails, user);
    if (sayOf(other, other.time) < LEAST_SAY) continue;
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
  const { merit, size } = board;
  const ever = board.sums[SIGNAL['similar-users']]!;
  const lately = board.sums[SIGNAL['similar-users-lately']]!;
  const factor = (PEER_MERIT * whole) / mass;
  for (let slot = firstNew; slot < size; slot++) merit[slot]! += factor * (ever[slot]! + 3 * lately[slot]!);
  return whole;
}
