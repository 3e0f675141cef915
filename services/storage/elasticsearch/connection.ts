import { Client, errors, HttpConnection, SniffingTransport } from '@elastic/elasticsearch';
import { UnavailableError, UsageError } from '../../../schema/errors.js';
import { callServer, readCertificateAuthority, type ServerSettings } from '../calls/server-calls.js';

export const QUICK_MS = 2000;
export const SEARCH_MS = 10_000;
export const SLOW_MS = 60_000;

export const faultType = (error: unknown): string | undefined =>
  error instanceof errors.ResponseError ? (error.body as { error?: { type?: string } })?.error?.type : undefined;

/** The client would wait 1 to 2 s before it retries, and a deadline would then hide the cause of the failure. */
class PromptTransport extends SniffingTransport {
  constructor(options: ConstructorParameters<typeof SniffingTransport>[0]) {
    super({ ...options, retryBackoff: () => 0 });
  }
}

export class SearchConnection {
  readonly #client: Client;
  readonly prefix: string;

  constructor({ elasticsearchUrl, prefix, tlsCaFile }: ServerSettings) {
    if (!elasticsearchUrl || !/^https?:\/\//.test(elasticsearchUrl)) {
      throw new UsageError('the Elasticsearch address must be http://[user:password@]host:port, or https:// for TLS');
    }
    this.prefix = prefix;
    this.#client = new Client({
      node: elasticsearchUrl,
      tls: { ca: readCertificateAuthority(tlsCaFile) },
      Connection: HttpConnection,
      Transport: PromptTransport,
      // One retry, for a kept-alive socket that the server has closed. Every request is safe to repeat.
      maxRetries: 1,
      requestTimeout: SLOW_MS,
    });
  }

  call<Result>(name: string, deadlineMs: number, work: (client: Client) => Promise<Result>): Promise<Result> {
    return callServer('elasticsearch', name, deadlineMs, () =>
      work(this.#client).catch((error: Error) => {
        if (faultType(error) !== 'index_not_found_exception') throw error;
        throw new UnavailableError('elasticsearch', 'an index is missing: run freshet setup', { cause: error });
      }),
    );
  }

  close(): Promise<void> {
    return callServer('elasticsearch', 'close', QUICK_MS, () => this.#client.close()).catch(() => undefined);
  }
}
