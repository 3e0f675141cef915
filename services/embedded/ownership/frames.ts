import type { Socket } from 'node:net';
import { deserialize, serialize } from 'node:v8';

// A frame is its length in four bytes, then one value in V8's structured-clone form.

export function sendFrame(socket: Socket, value: unknown): void {
  const body = serialize(value);
  const length = Buffer.allocUnsafe(4);
  length.writeUInt32BE(body.length);
  socket.write(length);
  socket.write(body);
}

export function onFrames<Frame>(socket: Socket, receive: (frame: Frame) => void): void {
  let chunks: Buffer[] = [];
  let held = 0;
  let needed = 4;
  socket.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    held += chunk.length;
    while (held >= needed) {
      const bytes = chunks.length > 1 ? Buffer.concat(chunks) : chunks[0]!;
      chunks = [bytes];
      needed = 4 + bytes.readUInt32BE(0);
      if (held < needed) return;
      chunks = [bytes.subarray(needed)];
      const body = bytes.subarray(4, needed);
      held -= needed;
      needed = 4;
      receive(deserialize(body) as Frame);
    }
  });
  socket.resume();
}
