import type { User } from '../../../schema/catalogue.js';
import { compareIds } from '../../../schema/id.js';
import type { Page, PageRequest } from '../../ports/stores.js';
import { chunksOf } from '../calls/server-calls.js';
import { bytes, QUICK_MS, SLOW_MS, type Database, type Sql } from './database.js';
import { listById } from './listing.js';
import { upsert, withoutNulls } from './product-rows.js';

type UserRow = { id: Buffer; name: string | null; sex: User['sex'] | '' | null; age: number | null };

const SELECT = 'select id, name, sex, age from {user}';

/** Outside strict mode, the server stores '' for a sex that the column does not allow. */
const readUser = (row: UserRow) => withoutNulls<User>({ ...row, id: row.id.toString(), sex: row.sex || null });

function writeUsers(sql: Sql, users: User[]): Promise<void> {
  const rows = users.map(({ id, name, sex, age }) => [bytes(id), name, sex, age]);
  return upsert(sql, '{user}', ['id', 'name', 'sex', 'age'], rows);
}

/** Users and their visitors. These are read from the server each time, so an edit in SQL shows at once. */
export class MysqlUsers {
  constructor(protected readonly database: Database) {}

  async getUsers(ids: readonly string[]): Promise<Map<string, User>> {
    const users = new Map<string, User>();
    for (const chunk of chunksOf(ids, 2000)) {
      const rows = await this.database.session('get-users', QUICK_MS, (sql) =>
        sql.rows<UserRow>(`${SELECT} where id in (?)`, [chunk.map(bytes)]),
      );
      for (const user of rows.map(readUser)) users.set(user.id, user);
    }
    return users;
  }

  putUsers(users: User[]): Promise<void> {
    // Two writers that lock rows in the same order cannot deadlock.
    const ordered = users.toSorted((a, b) => compareIds(a.id, b.id));
    return this.database.transaction('put-users', (sql) => writeUsers(sql, ordered));
  }

  updateUser(id: string, change: (user: User) => User): Promise<User | undefined> {
    return this.database.transaction('update-user', async (sql) => {
      const [row] = await sql.rows<UserRow>(`${SELECT} where id = ? for update`, [bytes(id)]);
      const changed = row && change(readUser(row));
      if (changed) await writeUsers(sql, [changed]);
      return changed;
    });
  }

  deleteUser(id: string): Promise<boolean> {
    return this.database.transaction('delete-user', async (sql) => {
      await sql.change('delete from {alias} where visitor_id = ? or user_id = ?', [bytes(id), bytes(id)]);
      return (await sql.change('delete from {user} where id = ?', [bytes(id)])) > 0;
    });
  }

  listUsers(q: string | undefined, page: PageRequest): Promise<Page<User>> {
    return this.database.session('list-users', SLOW_MS, (sql) => listById(sql, SELECT, 'id', q, page, readUser));
  }

  tie(visitorId: string, userId: string): Promise<string> {
    return this.database.transaction('tie', async (sql) => {
      const visitor = bytes(visitorId);
      await sql.change(
        'insert into {alias} (visitor_id, user_id) values (?) on duplicate key update user_id = user_id',
        [[visitor, bytes(userId)]],
      );
      const [row] = await sql.rows<{ id: Buffer }>('select user_id as id from {alias} where visitor_id = ?', [visitor]);
      return row!.id.toString();
    });
  }

  async identity(id: string): Promise<{ userId: string; visitorIds: string[] }> {
    const rows = await this.database.session('identity', QUICK_MS, (sql) =>
      sql.rows<{ userId: Buffer; visitorId: Buffer }>(
        `select user_id as userId, visitor_id as visitorId from {alias}
         where user_id = coalesce((select user_id from {alias} where visitor_id = ?), ?) order by position desc`,
        [bytes(id), bytes(id)],
      ),
    );
    return { userId: rows[0]?.userId.toString() ?? id, visitorIds: rows.map(({ visitorId }) => visitorId.toString()) };
  }
}
