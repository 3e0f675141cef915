import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FreshetError, UnavailableError } from '../../../schema/errors.js';
import { packagePath } from '../../platform/package-files.js';
import { SLOW_MS, type Database, type Sql } from './database.js';

const FOLDER = packagePath('sql');
const LOCK = "left(sha2(concat(database(), '.', ?), 256), 60)";

/** A cluster of format 1 lacks this one. It can be read without it, and the first write of a product applies it. */
export const OTHER_IDS_MIGRATION = '004-other-ids.sql';

const migrationNames = async () => (await readdir(FOLDER)).filter((name) => name.endsWith('.sql')).sort();

async function statementsOf(name: string): Promise<string[]> {
  const text = await readFile(join(FOLDER, name), 'utf8');
  const statements = text.replace(/^--.*$/gm, '').split(/;\s*$/m);
  return statements.filter((statement) => statement.trim());
}

/** The files in sql/ that this database has not had, in order. */
export async function pendingMigrations(sql: Sql): Promise<string[]> {
  const known = await migrationNames();
  const applied = (await sql.rows<{ name: string }>('select name from {migration}')).map(({ name }) => name);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) throw new FreshetError(`the MySQL tables are from a newer version of Freshet (migration ${unknown})`);
  return known.filter((name) => !applied.includes(name));
}

/** MySQL cannot roll back a change of schema, so each statement in sql/ must be safe to run twice. */
export function migrate(database: Database): Promise<void> {
  return database.session('migrate', SLOW_MS, async (sql) => {
    const [lock] = await sql.rows<{ held: number }>(`select get_lock(${LOCK}, 50) as held`, [database.prefix]);
    if (!lock?.held) throw new UnavailableError('mysql', 'another process is still migrating its tables');
    await sql.change('create table if not exists {migration} (name varchar(190) not null primary key)');
    for (const name of await pendingMigrations(sql)) {
      for (const statement of await statementsOf(name)) await sql.change(statement);
      await sql.change('insert into {migration} values (?)', [name]);
    }
    await sql.rows(`select release_lock(${LOCK})`, [database.prefix]);
  });
}
