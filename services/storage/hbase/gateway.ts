import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type { Config } from '../../../schema/config/index.js';
import { onFrames } from '../calls/frames.js';
import { callServer, readCertificateAuthority } from '../calls/server-calls.js';
import { readReply, type ThriftCall } from './thrift.js';

const DEFAULT_PORT = 9090;
const MOST_CONNECTIONS = 12;
/** The gateway drops a connection after 60 idle seconds; closing first keeps a call from racing with that. */
const IDLE_MS = 30_000;

/** One socket, which the gateway serves a call at a time. */
class Connection {
  #call: { resolve(frame: Buffer): void; reject(error: Error): void } | undefined;

  constructor(readonly socket: Socket) {
    socket.setNoDelay(true).setTimeout(IDLE_MS, () => this.#call ?? socket.destroy());
    onFrames(socket, (frame) => {
      this.#call?.resolve(frame);
      this.#call = undefined;
      socket.unref();
    });
    socket.on('error', (error) => this.#call?.reject(error));
    socket.on('close', () => this.#call?.reject(new Error('the Thrift2 gateway closed the connection')));
  }

  exchange(frame: Buffer): Promise<Buffer> {
    this.socket.ref().write(frame);
    return new Promise((resolve, reject) => (this.#call = { resolve, reject }));
  }
}

/** A pool of connections to HBase's Thrift2 gateway. Every call has a deadline, which includes its wait for a turn. */
export class Gateway {
  readonly #dial: () => Socket;
  readonly #idle: Connection[] = [];
  readonly #busy = new Set<Connection>();
  readonly #waiting = new Set<() => void>();
  #closed = false;

  constructor({ hbaseUrl, tlsCaFile }: Config) {
    const url = new URL(hbaseUrl!);
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const port = Number(url.port || DEFAULT_PORT);
    const tls = { host, port, ca: readCertificateAuthority(tlsCaFile), servername: isIP(host) ? undefined : host };
    this.#dial = url.protocol === 'thrifts:' ? () => connectTls(tls) : () => connect({ host, port });
  }

  async call(call: ThriftCall, deadlineMs: number): Promise<unknown> {
    let connection: Connection | undefined;
    let answered = false;
    let begin = () => {};
    try {
      return await callServer('hbase', call.method, deadlineMs, async () => {
        if (this.#closed) throw new Error('the client is closed');
        const frame = await new Promise<Buffer>((resolve, reject) => {
          begin = () => void (connection = this.#take()).exchange(call.bytes()).then(resolve, reject);
          if (this.#busy.size < MOST_CONNECTIONS) begin();
          else this.#waiting.add(begin);
        });
        answered = true;
        return readReply(frame);
      });
    } finally {
      this.#waiting.delete(begin);
      if (connection) this.#release(connection, answered);
    }
  }

  close(): void {
    this.#closed = true;
    for (const { socket } of [...this.#idle, ...this.#busy]) socket.destroy();
  }

  #take(): Connection {
    let connection = this.#idle.pop();
    while (connection && !connection.socket.writable) connection = this.#idle.pop();
    connection ??= new Connection(this.#dial());
    this.#busy.add(connection);
    return connection;
  }

  #release(connection: Connection, answered: boolean): void {
    this.#busy.delete(connection);
    if (answered) this.#idle.push(connection);
    else connection.socket.destroy();
    const [next] = this.#waiting;
    if (next && this.#waiting.delete(next)) next();
  }
}
