import { maxHeaderSize, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';

const FAULTS = new Map<string, [status: number, detail: string]>([
  ['HPE_HEADER_OVERFLOW', [431, `the URL and headers are over ${maxHeaderSize} bytes`]],
  ['ERR_HTTP_REQUEST_TIMEOUT', [408, 'the request took too long to arrive']],
]);

/** A request that HTTP itself refuses reaches no route, so its problem document is written straight to the socket. */
export function answerClientError({ code }: { code: string }, socket: Socket): void {
  if (socket.writable) {
    const [status, detail] = FAULTS.get(code) ?? [400, 'the request is not valid HTTP'];
    const title = STATUS_CODES[status];
    const body = JSON.stringify({ type: 'about:blank', title, status, detail });
    const headers = `content-type: application/problem+json\r\ncontent-length: ${body.length}\r\nconnection: close`;
    socket.write(`HTTP/1.1 ${status} ${title}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}
