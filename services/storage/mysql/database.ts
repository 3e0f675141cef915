import { isIP } from 'node:net';
import { createPool, type Pool, type PoolConnection, type ResultSetHeader } from 'mysql2/promise';
import { UnavailableError, UsageError } from '../../../schema/errors.js';
import { callServer, readCertificateAuthority, type ServerSettings } from '../calls/server-calls.js';

export const QUICK_MS = 2000;
export const SLOW_MS = 60_000;

/** Escaping needs backslashes to be escapes, and reads must not lock rows that the shop is writing. */
const SESSION = [
  "set sql_mode = 'STRICT_ALL_TABLES', innodb_lock_wait_timeout = 10",
  'set session transaction isolation level read committed',
];

/** In a statement, `{name}` is that table behind the prefix. Pass ids as Buffers, so that they compare as bytes. */
export interface Sql {
  rows<Row>(statement: string, values?: unknown[]): Promise<Row[]>;
  /** Resolves to the number of rows that it matched. */
  change(statement: string, values?: unknown[]): Promise<number>;
}

export const bytes = (text: string): Buffer => Buffer.from(text);

export class Database {
  readonly #pool: Pool;
  readonly #prepared = new WeakSet<object>();
  readonly prefix: string;

  constructor({ mysqlUrl, prefix, tlsCaFile }: ServerSettings) {
    const url = mysqlUrl && URL.canParse(mysqlUrl) ? new URL(mysqlUrl) : undefined;
    if (!url || !/^mysqls?:$/.test(url.protocol) || url.pathname.length < 2) {
      throw new UsageError('the MySQL address must be mysql://user:password@host:port/database, or mysqls:// for TLS');
    }
    const tls = url.protocol === 'mysqls:';
    if (tls && isIP(url.hostname.replace(/[[\]]/g, ''))) {
      throw new UsageError('mysqls:// needs a host name: the client cannot check a certificate against an IP address');
    }
    this.prefix = prefix;
    this.#pool = createPool({
      uri: url.href,
      ssl: tls ? { ca: readCertificateAuthority(tlsCaFile), verifyIdentity: true } : undefined,
      charset: 'utf8mb4',
      flags: ['-LOCAL_FILES'],
      timezone: 'Z',
      jsonStrings: true,
      connectTimeout: QUICK_MS,
      connectionLimit: 10,
      queueLimit: 10_000,
      // A stack trace for each query would cost more than the query.
      trace: false,
    });
  }

  /** Lends one connection. The deadline is for each statement. */
  async session<Result>(call: string, deadlineMs: number, work: (sql: Sql) => Promise<Result>): Promise<Result> {
    const connection = await this.#connect(deadlineMs);
    const run = async (statement: string, values?: unknown[]) => {
      const text = statement.replace(/\{(\w+)\}/g, (_, table: string) => `\`${this.prefix}${table}\``);
      const [result] = await callServer('mysql', call, deadlineMs, () => connection.query(text, values).catch(explain));
      return result;
    };
    try {
      if (!this.#prepared.has(connection.connection)) {
        for (const statement of SESSION) await run(statement);
        this.#prepared.add(connection.connection);
      }
      const result = await work({
        rows: async <Row>(statement: string, values?: unknown[]) => (await run(statement, values)) as Row[],
        change: async (statement, values) => ((await run(statement, values)) as ResultSetHeader).affectedRows,
      });
      connection.release();
      return result;
    } catch (error) {
      // It may be in the middle of a statement or a transaction, or hold a lock: closing it undoes all three.
      connection.destroy();
      throw error;
    }
  }

  transaction<Result>(call: string, work: (sql: Sql) => Promise<Result>): Promise<Result> {
    return this.session(call, SLOW_MS, async (sql) => {
      await callServer('mysql', 'begin', QUICK_MS, () => sql.change('begin'));
      const result = await work(sql);
      await sql.change('commit');
      return result;
    });
  }

  close(): Promise<void> {
    return callServer('mysql', 'close', QUICK_MS, () => this.#pool.end()).catch(() => undefined);
  }

  async #connect(deadlineMs: number): Promise<PoolConnection> {
    const coming = this.#pool.getConnection();
    try {
      return await callServer('mysql', 'connect', deadlineMs, () => coming);
    } catch (error) {
      coming.then((late) => late.release()).catch(() => undefined);
      throw error;
    }
  }
}

function explain(error: NodeJS.ErrnoException): never {
  if (error.code !== 'ER_NO_SUCH_TABLE') throw error;
  throw new UnavailableError('mysql', `${error.message}: run freshet setup`, { cause: error });
}
