import type { Socket } from 'node:net';

/** Calls back with the body of each frame. A frame is its length in four bytes, big-endian, and then the body. */
export function onFrames(socket: Socket, receive: (body: Buffer) => void): void {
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
      const body = bytes.subarray(4, needed);
      held -= needed;
      chunks = held ? [bytes.subarray(needed)] : [];
      needed = 4;
      receive(body);
    }
  });
  socket.resume();
}
