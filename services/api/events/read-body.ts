import { isUtf8 } from 'node:buffer';
import { PayloadTooLargeException } from '@nestjs/common';
import { messageOf, UsageError } from '../../../schema/errors.js';
import { readEventText, readEventValue, type Reading } from '../../../schema/event-forms.js';
import { checkJsonLimits } from '../json-limits.js';

const NEWLINE = 0x0a;

/** One record of a body, and what was made of it. */
export interface BodyRecord {
  /** As it came, less its token. */
  input: unknown;
  userToken?: unknown;
  reading: Reading;
}

/** Splits a body into its records: one JSON event, a JSON array, or one record a line. */
export function readBody(body: Buffer, arrivedAt: number, mostEvents: number): BodyRecord[] {
  // An event that is nested too deep is rejected by itself.
  checkJsonLimits(body, Infinity);
  const records: BodyRecord[] = [];
  let events = 0;
  for (const record of recordsOf(body, arrivedAt)) {
    records.push(record);
    events += record.reading.events?.length ?? 1;
    if (events > mostEvents)
      throw new PayloadTooLargeException(`the body holds over ${mostEvents} events: send it in parts`);
  }
  return records;
}

function* recordsOf(body: Buffer, arrivedAt: number): Generator<BodyRecord> {
  const text = body.toString().trim();
  const isText = isUtf8(body);
  if (text.startsWith('[')) {
    if (!isText) throw new UsageError('the body is not UTF-8');
    const { value, fault } = parseJson(text);
    if (fault) throw new UsageError(`the body is not a JSON array: ${fault}`);
    for (const item of value as unknown[]) yield ofValue(item, arrivedAt);
    return;
  }
  const whole = isText && text.startsWith('{') ? parseJson(text).value : undefined;
  if (whole) return yield ofValue(whole, arrivedAt);

  for (const bytes of linesOf(body)) {
    const line = bytes.toString().trim();
    if (line === '') continue;
    const value = isUtf8(bytes) && line.startsWith('{') ? parseJson(line).value : undefined;
    if (value) yield ofValue(value, arrivedAt);
    else {
      const input = line.replace(/("userToken"\s*:\s*")[\da-f]+/gi, '$1');
      yield { input, reading: isUtf8(bytes) ? readEventText(input, arrivedAt) : { reason: 'the line is not UTF-8' } };
    }
  }
}

/** A token is a credential, so it is kept neither as context nor with rejected input. */
function ofValue(value: unknown, arrivedAt: number): BodyRecord {
  if (typeof value !== 'object' || value === null || !('userToken' in value)) {
    return { input: value, reading: readEventValue(value, arrivedAt) };
  }
  const { userToken, ...input } = value;
  return { input, userToken, reading: readEventValue(input, arrivedAt) };
}

function parseJson(text: string): { value?: unknown; fault?: string } {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

/** Lines that start with anything but white space, which is passed over. */
function* linesOf(body: Buffer): Generator<Buffer> {
  for (let start = 0; start < body.length; start++) {
    if (body[start]! <= 0x20) continue;
    const end = body.indexOf(NEWLINE, start);
    yield body.subarray(start, end < 0 ? body.length : end);
    if (end < 0) return;
    start = end;
  }
}
