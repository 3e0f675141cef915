import { ACTIONS } from '../../schema/actions.js';
import type { ShopEvent } from '../../schema/event.js';

/** An event on its way from a file. */
export interface FileEvent extends Omit<ShopEvent, 'context'> {
  /** As JSON. */
  context?: string;
  /** Which of the import's sheets it came from. */
  sheet: number;
  /** Its row had no time, so it was given the present one. */
  isTimeless: boolean;
}

/** A batch of events in a form that is cheap to store and to send to another thread: numbers, and a list of texts. */
export interface EventColumns {
  texts: string[];
  /** For each event: its action and flags, its sheet, and the place of each of its texts, from 1; 0 is none. */
  codes: Uint32Array;
  /** For each event: time, quantity, value and fingerprint; NaN is none. */
  numbers: Float64Array;
}

const CODES = 10;
const NUMBERS = 4;
const TIMELESS = 0x100;

/** Finding the equal texts takes time here and saves more for the receiver, whose events then share them. */
export function packEvents(events: FileEvent[], sharesTexts: boolean): EventColumns {
  const texts: string[] = [];
  const places = new Map<string, number>();
  const placeOf = (text: string | undefined) => {
    if (text === undefined) return 0;
    if (!sharesTexts) return texts.push(text);
    let place = places.get(text);
    if (place === undefined) places.set(text, (place = texts.push(text)));
    return place;
  };
  const codes = new Uint32Array(events.length * CODES);
  const numbers = new Float64Array(events.length * NUMBERS);
  let c = 0;
  let n = 0;
  for (const event of events) {
    codes[c++] = ACTIONS.indexOf(event.action) | (event.isTimeless ? TIMELESS : 0);
    codes[c++] = event.sheet;
    codes[c++] = placeOf(event.id);
    codes[c++] = placeOf(event.userId);
    codes[c++] = placeOf(event.productId);
    codes[c++] = placeOf(event.channel);
    codes[c++] = placeOf(event.source);
    codes[c++] = placeOf(event.orderId);
    codes[c++] = placeOf(event.recommendationId);
    codes[c++] = placeOf(event.context);
    numbers[n++] = event.time;
    numbers[n++] = event.quantity ?? NaN;
    numbers[n++] = event.value ?? NaN;
    numbers[n++] = event.fingerprint ?? NaN;
  }
  return { texts, codes, numbers };
}

const given = (number: number) => (Number.isNaN(number) ? undefined : number);

export function unpackEvents({ texts, codes, numbers }: EventColumns): FileEvent[] {
  const text = (place: number) => (place ? texts[place - 1] : undefined);
  const events: FileEvent[] = [];
  for (let c = 0, n = 0; c < codes.length; c += CODES, n += NUMBERS) {
    events.push({
      id: text(codes[c + 2]!),
      userId: text(codes[c + 3]!)!,
      productId: text(codes[c + 4]!)!,
      action: ACTIONS[codes[c]! & ~TIMELESS]!,
      time: numbers[n]!,
      channel: text(codes[c + 5]!),
      source: text(codes[c + 6]!),
      orderId: text(codes[c + 7]!),
      quantity: given(numbers[n + 1]!),
      value: given(numbers[n + 2]!),
      recommendationId: text(codes[c + 8]!),
      context: text(codes[c + 9]!),
      fingerprint: given(numbers[n + 3]!),
      sheet: codes[c + 1]!,
      isTimeless: codes[c]! >= TIMELESS,
    });
  }
  return events;
}

/** Every field is spelled out, so that all events have one shape and the jobs' loops stay fast. */
export const toShopEvent = (event: FileEvent): ShopEvent => ({
  id: event.id,
  userId: event.userId,
  productId: event.productId,
  action: event.action,
  time: event.time,
  channel: event.channel,
  source: event.source,
  orderId: event.orderId,
  quantity: event.quantity,
  value: event.value,
  recommendationId: event.recommendationId,
  context: event.context === undefined ? undefined : JSON.parse(event.context),
  fingerprint: event.fingerprint,
});
