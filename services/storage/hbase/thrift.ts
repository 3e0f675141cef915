// Thrift's framed binary protocol, as far as the HBase gateway needs it. It writes cells straight into one buffer,
// where a generated client builds several objects for each.

const STOP = 0;
const BOOL = 2;
const BYTE = 3;
const DOUBLE = 4;
const I16 = 6;
const I32 = 8;
const I64 = 10;
const BINARY = 11;
const STRUCT = 12;
const MAP = 13;
const SET = 14;
const LIST = 15;

const CALL = 0x80010001;
const EXCEPTION = 3;

/** Text is sent as UTF-8. */
export type Bytes = string | Uint8Array;

/** One call. Each method writes the field with the given number, or nothing when its value is undefined. */
export class ThriftCall {
  #buffer = Buffer.allocUnsafe(1024);
  #at = 4;
  #frameAt = 0;

  constructor(readonly method: string) {
    this.#at = this.#buffer.writeUInt32BE(CALL, this.#at);
    this.#bytes(method);
    this.#int(0);
  }

  bool(field: number, value: boolean | undefined): this {
    if (value !== undefined) this.#field(BOOL, field).#byte(Number(value));
    return this;
  }

  i32(field: number, value: number | undefined): this {
    if (value !== undefined) this.#field(I32, field).#int(value);
    return this;
  }

  /** For values from 0 to 2^53. */
  i64(field: number, value: number | undefined): this {
    if (value === undefined) return this;
    this.#field(I64, field).#int(Math.floor(value / 2 ** 32));
    this.#int(value | 0);
    return this;
  }

  binary(field: number, value: Bytes | undefined): this {
    if (value !== undefined) this.#field(BINARY, field).#bytes(value);
    return this;
  }

  /** For the few values that the gateway would misread: see `#apart`. */
  binaryApart(field: number, value: string): this {
    this.#field(BINARY, field).#apart(value);
    return this;
  }

  binariesApart(field: number, values: readonly string[]): this {
    this.#field(LIST, field).#byte(BINARY);
    this.#int(values.length);
    for (const value of values) this.#apart(value);
    return this;
  }

  struct(field: number, write: () => void): this {
    this.#field(STRUCT, field);
    write();
    this.#byte(STOP);
    return this;
  }

  structs<Item>(field: number, items: readonly Item[], write: (item: Item) => void): this {
    this.#field(LIST, field).#byte(STRUCT);
    this.#int(items.length);
    for (const item of items) {
      write(item);
      this.#byte(STOP);
    }
    return this;
  }

  bytes(): Buffer {
    this.#byte(STOP);
    this.#endFrame();
    return this.#buffer.subarray(0, this.#at);
  }

  /**
   * Starts a new frame between a value's length and its bytes. For a split key, or a family to delete, the gateway
   * takes the whole buffer behind the value; and only a value beyond the frame in hand gets a buffer of its own.
   */
  #apart(value: string): void {
    this.#int(Buffer.byteLength(value));
    this.#endFrame();
    this.#int(0);
    for (const byte of Buffer.from(value)) this.#byte(byte);
  }

  #endFrame(): void {
    this.#buffer.writeInt32BE(this.#at - this.#frameAt - 4, this.#frameAt);
    this.#frameAt = this.#at;
  }

  #field(type: number, field: number): this {
    this.#reserve(3);
    this.#buffer[this.#at] = type;
    this.#at = this.#buffer.writeInt16BE(field, this.#at + 1);
    return this;
  }

  #byte(value: number): void {
    this.#reserve(1);
    this.#buffer[this.#at++] = value;
  }

  #int(value: number): void {
    this.#reserve(4);
    this.#at = this.#buffer.writeInt32BE(value, this.#at);
  }

  #bytes(value: Bytes): void {
    this.#reserve(4 + (typeof value === 'string' ? value.length * 3 : value.length));
    let { length } = value;
    if (typeof value === 'string') length = this.#buffer.write(value, this.#at + 4);
    else this.#buffer.set(value, this.#at + 4);
    this.#at = this.#buffer.writeInt32BE(length, this.#at) + length;
  }

  #reserve(bytes: number): void {
    if (this.#at + bytes <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#at + bytes));
    this.#buffer.copy(larger, 0, 0, this.#at);
    this.#buffer = larger;
  }
}

/** A struct's values, each at its field number. Binary values are views of the frame. */
export type Struct = unknown[];

/** The result of a call, from its reply without the length. An exception that the server sent is thrown. */
export function readReply(frame: Buffer): unknown {
  let at = 0;
  const skip = (bytes: number) => (at += bytes) - bytes;
  const int = () => frame.readInt32BE(skip(4));
  const byte = () => frame.readUInt8(skip(1));

  function read(type: number): unknown {
    switch (type) {
      case BINARY:
        return frame.subarray(skip(int()), at);
      case STRUCT: {
        const struct: Struct = [];
        for (let inner = byte(); inner !== STOP; inner = byte()) struct[frame.readInt16BE(skip(2))] = read(inner);
        return struct;
      }
      case LIST:
      case SET: {
        const inner = byte();
        return Array.from({ length: int() }, () => read(inner));
      }
      case MAP: {
        const [key, value] = [byte(), byte()];
        return Array.from({ length: int() }, () => [read(key), read(value)]);
      }
      case BOOL:
        return byte() === 1;
      case BYTE:
        return byte();
      case I16:
        return frame.readInt16BE(skip(2));
      case I32:
        return int();
      case I64:
        return int() * 2 ** 32 + (int() >>> 0);
      case DOUBLE:
        return frame.readDoubleBE(skip(8));
      default:
        throw new Error(`the reply is not Thrift's binary protocol (type ${type})`);
    }
  }

  const kind = int() & 0xff;
  read(BINARY);
  int();
  const reply = read(STRUCT) as Struct;
  const exception = kind === EXCEPTION ? reply : ((reply[1] ?? reply[2]) as Struct | undefined);
  if (exception)
    throw new Error(
      String(exception[1] ?? 'the gateway gave no reason')
        .split('\n')[0]!
        .slice(0, 300),
    );
  return reply[0];
}
