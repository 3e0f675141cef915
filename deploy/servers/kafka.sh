# One broker that is its own controller.

KAFKA_VERSION=4.4.0
kafka_home=$downloads/kafka-$KAFKA_VERSION

kafka_install() {
  need_java
  fetch_once "$kafka_home" maven_jars "org.apache.kafka:kafka_2.13:$KAFKA_VERSION"
}

kafka_start() {
  local settings=$dir/kafka/server.properties java=(java -Xmx1g -cp "$kafka_home/*")
  cat >"$settings" <<SETTINGS
node.id=1
process.roles=broker,controller
listeners=PLAINTEXT://127.0.0.1:${port[kafka]},CONTROLLER://127.0.0.1:${port[controller]}
controller.listener.names=CONTROLLER
controller.quorum.voters=1@127.0.0.1:${port[controller]}
log.dirs=$dir/kafka/data
auto.create.topics.enable=false
group.initial.rebalance.delay.ms=0
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
transaction.state.log.min.isr=1
transaction.state.log.replication.factor=1
SETTINGS
  if [[ ! -f $dir/kafka/data/meta.properties ]]; then
    "${java[@]}" kafka.tools.StorageTool format --cluster-id ZnJlc2hldC1vbmUtbm9kZQ --config "$settings" \
      &>"$dir/kafka.log" || fail "kafka's storage cannot be formatted: see $dir/kafka.log"
  fi
  run_detached kafka "${java[@]}" kafka.Kafka "$settings"
}

kafka_ready() { grep 'Kafka Server started' "$dir/kafka.log"; }
