import { randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import { connect, isIP } from 'node:net';
import { connect as connectTls } from 'node:tls';
import kafkajs, { type Cluster, type ISocketFactory, type Kafka, type SASLOptions } from 'kafkajs';
import type { Config } from '../../../schema/config/index.js';
import { UsageError } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { callServer, readCertificateAuthority } from '../calls/server-calls.js';
import { registerCodecs } from './codecs.js';

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests(): void;
}

// kafkajs 2.2.4 re-arms this timer even when no request waits, which wakes each idle connection 900 times a second.
const { prototype: queue } = createRequire(import.meta.url)('kafkajs/src/network/requestQueue') as {
  prototype: RequestQueue;
};
const { scheduleCheckPendingRequests } = queue;
queue.scheduleCheckPendingRequests = function (this: RequestQueue) {
  if (this.pending.length) scheduleCheckPendingRequests.call(this);
};
registerCodecs();

const KEEP_ALIVE_MS = 60_000;

/** A client that is dropped while it retries may connect again afterwards, so no socket keeps the process alive. */
const socketFactory: ISocketFactory = ({ host, port, ssl, onConnect }) => {
  const socket = ssl
    ? connectTls({ ...ssl, host, port, servername: isIP(host) ? undefined : host }, onConnect)
    : connect({ host, port }, onConnect);
  return socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS).unref();
};

/** Callers set their own deadlines and do their own retrying. */
export function createKafka(config: Config): Kafka {
  const { kafkaUser: username, kafkaPassword: password, kafkaMechanism: mechanism } = config;
  if (Boolean(username) !== Boolean(password)) {
    throw new UsageError(`Kafka needs a user and a password: set FRESHET_KAFKA_${username ? 'PASSWORD' : 'USER'}`);
  }
  return new kafkajs.Kafka({
    clientId: `freshet-${randomBytes(4).toString('hex')}`,
    brokers: config.kafkaBrokers!,
    ssl: config.kafkaTls && { ca: readCertificateAuthority(config.tlsCaFile) },
    sasl: username ? ({ mechanism, username, password } as SASLOptions) : undefined,
    socketFactory,
    connectionTimeout: 5000,
    enforceRequestTimeout: false,
    retry: { retries: config.kafkaBrokers!.length, initialRetryTime: 50, maxRetryTime: 500 },
    logLevel: kafkajs.logLevel.WARN,
    logCreator:
      () =>
      ({ log }) =>
        logger.debug({ error: log.error }, `kafka: ${log.message}`),
  });
}

/** kafkajs's view of the brokers, which can fetch from any offset. It hands that out only to a group's assigner. */
export function createCluster(kafka: Kafka): Cluster {
  let found: Cluster | undefined;
  kafka.consumer({
    groupId: 'never-joined',
    allowAutoTopicCreation: false,
    partitionAssigners: [(context) => ((found = context.cluster), kafkajs.PartitionAssigners.roundRobin(context))],
  });
  return found!;
}

interface Connectable {
  connect(): Promise<void>;
  disconnect(): Promise<void>;
}

/** A kafkajs client that connects when it is first needed, and is replaced after any failure. */
export abstract class LazyClient<Client extends Connectable> {
  #current: { client: Client; connected: Promise<void> } | undefined;
  #closed = false;

  constructor(private readonly newClient: () => Client) {}

  protected async call<Result>(
    name: string,
    deadlineMs: number,
    work: (client: Client) => Promise<Result>,
  ): Promise<Result> {
    let current = this.#current;
    try {
      return await callServer('kafka', name, deadlineMs, async () => {
        if (this.#closed) throw new Error('the client is closed');
        if (!current) {
          const client = this.newClient();
          this.#current = current = { client, connected: client.connect() };
        }
        await current.connected;
        return work(current.client);
      });
    } catch (error) {
      if (current === this.#current) this.#drop();
      throw error;
    }
  }

  close(): void {
    this.#closed = true;
    this.#drop();
  }

  #drop(): void {
    const current = this.#current;
    this.#current = undefined;
    void Promise.allSettled([current?.connected])
      .then(() => current?.client.disconnect())
      .catch(() => undefined);
  }
}
