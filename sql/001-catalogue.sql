-- The tables that a shop may also write itself. {name} stands for the table's name behind the configured prefix.
-- Ids are varbinary: every text collation takes some different ids, such as 'a' and 'a ', for the same one.
-- Leave changed_at to the server. It is how Freshet notices an edit.

-- A product exists when it has a row here.
create table if not exists {product} (
  id varbinary(256) not null primary key,
  available boolean not null default true,
  group_id varbinary(256),
  attributes longtext comment 'A JSON object: name to text or list of texts',
  changed_at datetime(6) not null default current_timestamp(6) on update current_timestamp(6),
  key (changed_at),
  check (attributes is null or json_valid(attributes))
) engine = InnoDB default charset = utf8mb4;

-- What is shown of the product with the same id. There is no foreign key, so the two can be loaded in any order.
create table if not exists {contact} (
  id varbinary(256) not null primary key,
  name text,
  description mediumtext,
  image_url text,
  url text,
  price double,
  changed_at datetime(6) not null default current_timestamp(6) on update current_timestamp(6),
  key (changed_at)
) engine = InnoDB default charset = utf8mb4;

create table if not exists {user} (
  id varbinary(256) not null primary key,
  name text,
  sex enum ('male', 'female', 'other'),
  age tinyint unsigned
) engine = InnoDB default charset = utf8mb4;
