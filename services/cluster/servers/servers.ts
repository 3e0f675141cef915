import type { Kafka } from 'kafkajs';
import type { Config } from '../../../schema/config/index.js';
import { messageOf, UnavailableError } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import type { StoreHealth } from '../../ports/stores.js';
import { tableSettings, type TableSettings } from '../../ports/table-settings.js';
import { ConTable } from '../event-log/con-table.js';
import { SearchIndices } from '../../storage/elasticsearch/search.js';
import { Hbase } from '../../storage/hbase/client.js';
import { createKafka } from '../../storage/kafka/client.js';
import { Fetcher } from '../../storage/kafka/fetcher.js';
import { Sender } from '../../storage/kafka/sender.js';
import { TopicAdmin, topicsOf, type Topics } from '../../storage/kafka/topics.js';
import { MysqlCatalogue } from '../../storage/mysql/catalogue.js';
import { RedisLive } from '../../storage/redis/live.js';
import { callServer, healthOf } from '../../storage/calls/server-calls.js';
import { ManifestRow } from '../state/manifest.js';
import { HbaseTables } from '../state/tables.js';

const HEALTH_DEADLINE_MS = 3000;

/** One process's clients of the five servers. None connects before it is needed. */
export class Servers {
  /** As configured. The config itself follows the stored tables. */
  readonly wantedSettings: TableSettings;
  readonly hbase: Hbase;
  readonly manifests: ManifestRow;
  readonly tables: HbaseTables;
  readonly con: ConTable;
  readonly kafka: Kafka;
  readonly topics: Topics;
  readonly topicAdmin: TopicAdmin;
  readonly sender: Sender;
  readonly fetcher: Fetcher;
  readonly catalogue: MysqlCatalogue;
  readonly search: SearchIndices;
  readonly live: RedisLive;
  readonly #closing = new AbortController();
  readonly closing: AbortSignal = this.#closing.signal;

  constructor(
    readonly config: Config,
    hbaseDeadlineMs = 30_000,
  ) {
    this.wantedSettings = tableSettings(config);
    this.hbase = new Hbase(config, hbaseDeadlineMs);
    this.manifests = new ManifestRow(this.hbase, config);
    this.tables = new HbaseTables(this.hbase, this.manifests);
    this.con = new ConTable(this.hbase, this.manifests);
    this.kafka = createKafka(config);
    this.topics = topicsOf(config.prefix);
    this.topicAdmin = new TopicAdmin(this.kafka, config);
    this.sender = new Sender(this.kafka);
    this.fetcher = new Fetcher(this.kafka);
    this.catalogue = new MysqlCatalogue(config);
    this.search = new SearchIndices(config);
    this.live = new RedisLive(config, this.tables);
  }

  /** Refuses a cluster that is not set up or is of a newer format. One that is only down is waited for. */
  async open(): Promise<this> {
    try {
      await this.#readManifest();
    } catch (error) {
      if (error instanceof UnavailableError) logger.warn(messageOf(error));
      else await this.close().then(() => Promise.reject(error));
    }
    return this;
  }

  health(): Promise<StoreHealth[]> {
    return Promise.all([
      healthOf('kafka', this.topicAdmin.partitions()),
      healthOf('hbase', this.#readManifest()),
      this.live.health(),
      this.catalogue.health(),
      this.search.health(),
    ]);
  }

  async close(): Promise<void> {
    this.#closing.abort(new UnavailableError('Freshet', 'it is stopping'));
    for (const client of [this.hbase, this.topicAdmin, this.sender, this.fetcher]) client.close();
    await Promise.allSettled([this.catalogue.close(), this.search.close(), this.live.close()]);
  }

  #readManifest() {
    return callServer('hbase', 'health', HEALTH_DEADLINE_MS, this.manifests.read);
  }
}
