redis_install() { need_program redis-server redis-server; }

redis_start() {
  local options
  read -ra options <<<"${SERVERS_REDIS_OPTIONS:-}"
  run_detached redis redis-server --bind 127.0.0.1 --port "${port[redis]}" --appendonly yes "${options[@]}"
}

redis_ready() { grep -i 'ready to accept connections' "$dir/redis.log"; }
