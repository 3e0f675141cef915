-- That visitor is this user.
create table if not exists {alias} (
  position bigint not null auto_increment primary key,
  visitor_id varbinary(256) not null unique,
  user_id varbinary(256) not null,
  key (user_id)
) engine = InnoDB;

-- Shop rules, experiments and secrets, as JSON. A deleted one stays with no value, so that every process learns of it.
create table if not exists {document} (
  collection varbinary(256) not null,
  id varbinary(1024) not null,
  value longtext,
  version bigint not null,
  primary key (collection, id),
  key (version)
) engine = InnoDB default charset = utf8mb4;
