#!/usr/bin/env bash
# Starts the gateway once HBase is ready, so that an open port means both work. When either ends, so does the other.
set -u
ready=$(mktemp -u)
trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
trap 'exit 0' TERM INT

note_readiness() {
  while IFS= read -r line; do
    printf '%s\n' "$line"
    [[ $line != *'Master has completed initialization'* ]] || touch "$ready"
  done
}

# ZooKeeper holds nothing lasting, and after a crash its old sessions would delay the start.
rm -rf /data/tmp
hbase master start &> >(note_readiness) &
master=$!
until [[ -e $ready ]]; do
  kill -0 $master || exit 1
  sleep 1
done
hbase thrift2 start &
wait -n $master $!
exit 1
