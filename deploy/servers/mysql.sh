# MariaDB, with the database, user and password `freshet`.

mysql_install() { need_program mariadbd mariadb-server; }

mysql_start() {
  local options common=(--no-defaults --datadir="$dir/mysql/data")
  read -ra options <<<"${SERVERS_MYSQL_OPTIONS:-}"
  cat >"$dir/mysql/start.sql" <<'SQL'
create database if not exists freshet character set utf8mb4;
create user if not exists freshet@'127.0.0.1' identified by 'freshet';
grant all on freshet.* to freshet@'127.0.0.1';
SQL
  if ((EUID == 0)); then
    common+=(--user=mysql)
    chown -R mysql "$dir/mysql"
  fi
  if [[ ! -d $dir/mysql/data/mysql ]]; then
    mariadb-install-db "${common[@]}" --skip-test-db &>"$dir/mysql.log" ||
      fail "mysql's folder cannot be prepared: see $dir/mysql.log"
  fi
  run_detached mysql mariadbd "${common[@]}" --bind-address=127.0.0.1 --port="${port[mysql]}" --skip-name-resolve \
    --socket=socket --init-file="$dir/mysql/start.sql" "${options[@]}"
}

mysql_ready() { grep 'ready for connections' "$dir/mysql.log"; }
