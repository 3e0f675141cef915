import { isUtf8 } from 'node:buffer';
import { messageOf, UsageError } from '../../../schema/errors.js';
import { readEventText, readEventValue, type Reading } from '../../../schema/event-forms.js';

const NEWLINE = 0x0a;

/** One record of a body, as it came, and what was made of it. */
export interface BodyRecord {
  input: unknown;
  reading: Reading;
}

/** Splits a body into its records: one JSON event, a JSON array, or one record a line. */
export function readBody(body: Buffer, arrivedAt: number): BodyRecord[] {
  const ofValue = (input: unknown) => ({ input, reading: readEventValue(input, arrivedAt) });
  const text = body.toString().trim();
  const isText = isUtf8(body);
  if (text.startsWith('[')) {
    if (!isText) throw new UsageError('the body is not UTF-8');
    const { value, fault } = parseJson(text);
    if (fault) throw new UsageError(`the body is not a JSON array: ${fault}`);
    return (value as unknown[]).map(ofValue);
  }
  const whole = isText && text.startsWith('{') ? parseJson(text).value : undefined;
  if (whole) return [ofValue(whole)];

  return linesOf(body).flatMap((bytes) => {
    const line = bytes.toString().trim();
    if (line === '') return [];
    if (!isUtf8(bytes)) return { input: line, reading: { reason: 'the line is not UTF-8' } };
    const value = line.startsWith('{') ? parseJson(line).value : undefined;
    return value ? ofValue(value) : { input: line, reading: readEventText(line, arrivedAt) };
  });
}

function parseJson(text: string): { value?: unknown; fault?: string } {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

function linesOf(body: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end; start < body.length; start = end + 1) {
    end = body.indexOf(NEWLINE, start);
    if (end < 0) end = body.length;
    if (end > start) lines.push(body.subarray(start, end));
  }
  return lines;
}
