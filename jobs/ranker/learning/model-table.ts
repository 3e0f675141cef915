import { FreshetError } from '../../../schema/errors.js';
import { defineTable, type Table, type TableTraits } from '../../rows/table.js';
import { RELEASED_NAMES, type InputNames } from '../released-names.js';
import { bytesOf } from '../state/packing.js';
import { NAMES } from './layout.js';

/** It rises when the same names would mean other bytes, as with another width of the hidden layer. Not for a new signal. */
const MODEL_VERSION = 1;

const HEADER_START = '{"version":';
const HEADER = Buffer.from(`${JSON.stringify({ version: MODEL_VERSION, ...NAMES })}\n`);

interface ModelCodec<Row> extends TableTraits<Row> {
  name: string;
  empty(): Row;
  encodeBody(row: Row): Uint8Array[];
  /** `stored` is undefined when the body has this build's layout. Undefined for a body that is damaged or not finite. */
  decodeBody(body: Buffer, stored: InputNames | undefined): Row | undefined;
}

/**
 * A table of the model, whose one row is `0`. The row is a line of JSON, with the version and the names of the inputs,
 * and then a body laid out by those names. A row with no such line has the released layout. A row that cannot be used
 * reads as empty, so training starts that part again.
 */
export function modelTable<Row>({ encodeBody, decodeBody, ...table }: ModelCodec<Row>): Table<Row> {
  return defineTable<Row>({
    ...table,
    encode: (row) => Buffer.concat([HEADER, ...encodeBody(row)]),
    decode: (bytes) => decodeBody(...splitHeader(bytes)) ?? table.empty(),
  });
}

function splitHeader(bytes: Buffer): [body: Buffer, stored: InputNames | undefined] {
  if (HEADER.equals(bytes.subarray(0, HEADER.length))) return [bytes.subarray(HEADER.length), undefined];
  if (bytes.toString('latin1', 0, HEADER_START.length) !== HEADER_START) return [bytes, RELEASED_NAMES];
  const end = bytes.indexOf('\n') + 1;
  const { version, ...names } = JSON.parse(bytes.toString('utf8', 0, end)) as InputNames & { version: number };
  if (version > MODEL_VERSION) {
    throw new FreshetError(
      `The stored ranking model has version ${version}, and this Freshet reads up to version ${MODEL_VERSION}. Upgrade Freshet.`,
    );
  }
  return [bytes.subarray(end), names];
}

type Floats = Float32Array | Float64Array;

export function isFinite(values: Floats): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** Fills `values` from the bytes. Undefined if they are of another length, or hold a number that is not finite. */
export function readFloats<Values extends Floats>(bytes: Buffer, values: Values): Values | undefined {
  if (bytes.length !== values.byteLength) return undefined;
  bytesOf(values).set(bytes);
  return isFinite(values) ? values : undefined;
}

/**
 * Copies vectors that lie end to end from the stored layout into this build's, matching their elements by name.
 * An element whose name was not stored keeps its value in `into`.
 */
export function copyByName<Values extends Floats | number[]>(
  namesOf: (names: InputNames) => readonly string[],
  stored: InputNames,
  from: ArrayLike<number>,
  into: Values,
): Values {
  const storedPlaces = new Map(namesOf(stored).map((name, place) => [name, place]));
  const names = namesOf(NAMES);
  for (let at = 0; at < into.length; at++) {
    const place = storedPlaces.get(names[at % names.length]!);
    if (place !== undefined) into[at] = from[Math.floor(at / names.length) * storedPlaces.size + place]!;
  }
  return into;
}

interface VectorCodec<Row> extends TableTraits<Row> {
  name: string;
  Type: new (length: number) => Row;
  namesOf(names: InputNames): string[];
  empty(): Row;
  /** The values for names that a stored row lacks. By default, those of `empty`. */
  defaults?(): Row;
}

/** A table of the model whose row is one vector of floats. */
export function vectorTable<Row extends Floats>({ Type, namesOf, defaults, ...table }: VectorCodec<Row>): Table<Row> {
  return modelTable<Row>({
    ...table,
    encodeBody: (row) => [bytesOf(row)],
    decodeBody(body, stored) {
      if (!stored) return readFloats(body, table.empty());
      const values = readFloats(body, new Type(namesOf(stored).length));
      return values && copyByName(namesOf, stored, values, (defaults ?? table.empty)());
    },
  });
}
