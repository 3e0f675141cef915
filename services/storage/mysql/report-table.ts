import { randomBytes } from 'node:crypto';
import { quote, UsageError } from '../../../schema/errors.js';
import type { ReportColumn, ReportRow } from '../../ports/stores.js';
import { Database, SLOW_MS, type Sql } from './database.js';
import { statementChunks } from './product-rows.js';

/** The binary collation keeps ids that differ in case apart when a report is grouped by them. */
const SQL_TYPES = { text: 'text collate utf8mb4_bin', integer: 'bigint', number: 'double', time: 'datetime(3)' };
const TABLE_COMMENT = 'Replaced by each freshet export';

/** Replaces a MySQL table with these rows. Readers see all of the old rows or all of the new. Resolves to their number. */
export async function writeReportTable(
  url: string,
  name: string,
  columns: readonly ReportColumn[],
  rows: Iterable<ReportRow> | AsyncIterable<ReportRow>,
  options: { tlsCaFile?: string } = {},
): Promise<number> {
  const misnamed = [name, ...columns.map((column) => column.name)].find((text) => !/^\w{1,64}$/.test(text));
  if (misnamed !== undefined) throw new UsageError(`${quote(misnamed)} cannot name a table or a column`);
  const database = new Database({ mysqlUrl: url, prefix: '', tlsCaFile: options.tlsCaFile });
  const draft = `freshet_draft_${randomBytes(8).toString('hex')}`;
  const session = <Result>(work: (sql: Sql) => Promise<Result>) => database.session('report', SLOW_MS, work);
  let isDrafted = false;
  try {
    return await session(async (sql) => {
      const exists = await isEarlierReport(sql, name);
      const definitions = columns.map((column) => `\`${column.name}\` ${SQL_TYPES[column.type]}`);
      await sql.change(`create table {${draft}} (${definitions.join()}) charset utf8mb4 comment ?`, [TABLE_COMMENT]);
      isDrafted = true;
      let written = 0;
      for await (const chunk of statementChunks(rows)) {
        const values = chunk.map((row) => columns.map(({ type }, i) => sqlValue(type, row[i])));
        written += await sql.change(`insert into {${draft}} values ?`, [values]);
      }
      await sql.change(`rename table ${exists ? `{${name}} to {${draft}_old},` : ''} {${draft}} to {${name}}`);
      return written;
    });
  } finally {
    if (isDrafted) await session((sql) => sql.change(`drop table if exists {${draft}}, {${draft}_old}`)).catch(() => 0);
    await database.close();
  }
}

async function isEarlierReport(sql: Sql, name: string): Promise<boolean> {
  const [table] = await sql.rows<{ comment: string }>(
    'select table_comment as comment from information_schema.tables where table_schema = database() and table_name = ?',
    [name],
  );
  if (table && table.comment !== TABLE_COMMENT) {
    throw new UsageError(`the table ${name} exists and is not one of Freshet's reports, so it is left alone`);
  }
  return table !== undefined;
}

function sqlValue(type: ReportColumn['type'], value: ReportRow[number]): unknown {
  if (value == null || (typeof value === 'number' && !Number.isFinite(value))) return null;
  return type === 'time' ? new Date(value) : value;
}
