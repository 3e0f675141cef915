import { createHmac } from 'node:crypto';
import { request } from 'node:http';

export const KEYS = {
  adminKey: 'admin-0123456789abcdef',
  publicKey: 'public-0123456789',
  userSecret: 'secret-0123456789abcdef',
};
export const VISITOR = `visitor:${'9f2c4e0b'.repeat(4)}`;

export const bearer = (key) => ({ authorization: `Bearer ${key}` });
export const tokenOf = (userId) => createHmac('sha256', KEYS.userSecret).update(userId).digest('hex');

/** Every route of the OpenAPI document, as `METHOD /path` with its operation. */
export const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ method: method.toUpperCase(), path, operation })),
  );

/** Sends exactly these headers and this path, as `fetch` will not. A stream that never ends is left after its headers. */
export function call({ url }, method, path, headers = {}, body = undefined) {
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { method, path, headers }, async (reply) => {
      const isEndless = reply.headers['content-type']?.startsWith('text/event-stream');
      const text = isEndless ? void reply.destroy() : Buffer.concat(await reply.toArray()).toString();
      const isJson = text && /[/+]json/.test(reply.headers['content-type']);
      resolve({ status: reply.statusCode, headers: reply.headers, body: isJson ? JSON.parse(text) : text });
    });
    const bytes = body === undefined || typeof body === 'string' ? body : JSON.stringify(body);
    if (bytes !== undefined && !headers['transfer-encoding'])
      outgoing.setHeader('content-length', Buffer.byteLength(bytes));
    outgoing.on('error', reject).end(bytes);
  });
}
