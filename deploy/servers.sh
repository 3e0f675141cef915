#!/usr/bin/env bash
# The servers of cluster mode on loopback, without Docker, for development and CI. Linux only.
#
#   servers.sh install [NAME...]   fetch what is missing, from Maven Central and apt
#   servers.sh start [NAME...]     install, start, and wait until each one answers
#   servers.sh stop [NAME...]      shut down cleanly; the data stays
#   servers.sh kill [NAME...]      end by SIGKILL, as in a crash
#   servers.sh status [NAME...]    exit 0 if all are running
#   servers.sh env                 print the variables that put Freshet in cluster mode
#
# Names: kafka hbase thrift redis mysql elasticsearch. With none, all of them.
#
#   SERVERS_DIR         data, NAME.log and NAME.pid            default: $TMPDIR/freshet-servers
#   SERVERS_BASE_PORT   the first of ten ports                 default: 24000
#   SERVERS_DOWNLOADS   programs; folders may share it         default: $TMPDIR/freshet-downloads
#   SERVERS_WAIT        seconds that one may take to answer    default: 240
#   SERVERS_REDIS_OPTIONS, SERVERS_MYSQL_OPTIONS               more arguments for that server
set -euo pipefail

ALL=(kafka hbase thrift redis mysql elasticsearch)
here=$(dirname "$(realpath "$0")")
dir=$(realpath -m "${SERVERS_DIR:-${TMPDIR:-/tmp}/freshet-servers}")
downloads=$(realpath -m "${SERVERS_DOWNLOADS:-${TMPDIR:-/tmp}/freshet-downloads}")
base=${SERVERS_BASE_PORT:-24000}
PATH=$PATH:/usr/sbin

fail() { echo "servers.sh: $1" >&2; exit "${2:-1}"; }
[[ $base =~ ^[1-9][0-9]*$ ]] && ((base <= 65526)) || fail "SERVERS_BASE_PORT must be a port number up to 65526" 2

declare -A port=(
  [kafka]=$base [controller]=$((base + 1))
  [zookeeper]=$((base + 2)) [hbase]=$((base + 3)) [regionserver]=$((base + 4)) [thrift]=$((base + 5))
  [redis]=$((base + 6)) [mysql]=$((base + 7))
  [elasticsearch]=$((base + 8)) [transport]=$((base + 9))
)

# Each server has three functions, NAME_install, NAME_start and NAME_ready.
for part in "$here"/servers/*.sh; do source "$part"; done

start_all() {
  local name deadline
  for name in "$@"; do "${name}_install"; done
  # Servers that drop root must be able to enter the folder.
  mkdir -p "$dir" && chmod a+x "$dir"
  for name in "$@"; do
    is_running "$name" && continue
    ! is_listening "${port[$name]}" || fail "port ${port[$name]}, for $name, is taken: set SERVERS_BASE_PORT"
    mkdir -p "$dir/$name"
    "${name}_start"
  done
  for name in "$@"; do
    deadline=$((SECONDS + ${SERVERS_WAIT:-240}))
    until "${name}_ready" &>/dev/null; do
      if ! is_running "$name" || ((SECONDS > deadline)); then
        tail -n 20 "$dir/$name.log" >&2
        fail "$name did not start: see $dir/$name.log"
      fi
      sleep 0.25
    done
    echo "$name is ready on port ${port[$name]}" >&2
  done
}

command=${1:-}
names=("${@:2}")
((${#names[@]})) || names=("${ALL[@]}")
for name in "${names[@]}"; do
  [[ " ${ALL[*]} " == *" $name "* ]] || fail "$name is not one of: ${ALL[*]}" 2
done

case $command in
  install) for name in "${names[@]}"; do "${name}_install"; done ;;
  start) start_all "${names[@]}" ;;
  stop) end_all TERM "${names[@]}" ;;
  kill) end_all KILL "${names[@]}" ;;
  status)
    code=0
    for name in "${names[@]}"; do
      if is_running "$name"; then echo "$name running"; else echo "$name stopped" && code=1; fi
    done
    exit $code
    ;;
  env)
    echo "export FRESHET_KAFKA_BROKERS=127.0.0.1:${port[kafka]}"
    echo "export FRESHET_HBASE_URL=thrift://127.0.0.1:${port[thrift]}"
    echo "export FRESHET_REDIS_URL=redis://127.0.0.1:${port[redis]}"
    echo "export FRESHET_MYSQL_URL=mysql://freshet:freshet@127.0.0.1:${port[mysql]}/freshet"
    echo "export FRESHET_ELASTICSEARCH_URL=http://127.0.0.1:${port[elasticsearch]}"
    ;;
  *)
    sed -n '2,/^set /s/^# \?//p' "$0" >&2
    [[ $command == --help ]] || exit 2
    ;;
esac
