-- One row. A writer raises the version first and holds the row until it commits, so versions appear in order.
create table if not exists {catalogue_version} (
  id tinyint not null primary key,
  version bigint not null
) engine = InnoDB;

insert ignore into {catalogue_version} values (1, 0);

-- The version at which each product last changed, and its rows' changed_at then. A deleted product has no stamp.
create table if not exists {product_version} (
  id varbinary(256) not null primary key,
  version bigint not null,
  stamp varbinary(64),
  key (version)
) engine = InnoDB;

-- One row: when the next search for edits made in SQL is due (UTC), and the tables' checksum at the last.
create table if not exists {edit_search} (
  id tinyint not null primary key,
  due_at datetime(6) not null,
  checksum varbinary(255) not null
) engine = InnoDB;

insert ignore into {edit_search} values (1, utc_timestamp(), '');
