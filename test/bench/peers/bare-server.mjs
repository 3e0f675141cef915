// The limit for a Node service: it answers every request with the bytes of its argument, without thinking.
import { createServer } from 'node:http';

const body = Buffer.from(process.argv[2]);
const headers = { 'content-type': 'application/json', 'content-length': body.length };
const server = createServer((request, reply) =>
  request.resume().on('end', () => reply.writeHead(200, headers).end(body)),
);
server.listen(0, '127.0.0.1', () => console.log(`The bare server is at http://127.0.0.1:${server.address().port}`));
