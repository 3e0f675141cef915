# One node of the distribution on Maven Central, which has no scripting, lifecycle management or `GET /`.

ELASTICSEARCH_VERSION=8.19.4
elasticsearch_home=$downloads/elasticsearch-$ELASTICSEARCH_VERSION

elasticsearch_unpack() {
  mvn --batch-mode --quiet dependency:copy -DoutputDirectory="$1" \
    -Dartifact="org.elasticsearch.distribution.integ-test-zip:elasticsearch:$ELASTICSEARCH_VERSION:zip"
  need_program unzip unzip
  unzip -q "$1"/*.zip -d "$1"
  mv "$1/elasticsearch-$ELASTICSEARCH_VERSION"/* "$1"
  rm -r "$1"/elasticsearch-*
}

elasticsearch_install() {
  need_java
  need_program curl curl
  fetch_once "$elasticsearch_home" elasticsearch_unpack
}

elasticsearch_start() {
  local folder=$dir/elasticsearch java as_user=()
  java=$(realpath "$(command -v java)")
  mkdir -p "$folder"/{config,logs,tmp}
  cp "$elasticsearch_home/config/log4j2.properties" "$folder/config/"
  printf '%s\n' -Xms1g -Xmx1g -XX:+UseG1GC "-Djava.io.tmpdir=$folder/tmp" >"$folder/config/jvm.options"
  cat >"$folder/config/elasticsearch.yml" <<SETTINGS
path: { data: '$folder/data', logs: '$folder/logs' }
network.host: 127.0.0.1
http.port: ${port[elasticsearch]}
transport.port: ${port[transport]}
discovery.type: single-node
xpack.security.enabled: false
cluster.routing.allocation.disk.threshold_enabled: false
SETTINGS
  # It refuses to run as root.
  if ((EUID == 0)); then
    chown -R nobody "$folder"
    as_user=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
  fi
  run_detached elasticsearch ES_JAVA_HOME="${java%/bin/java}" ES_PATH_CONF="$folder/config" ES_TMPDIR="$folder/tmp" \
    "${as_user[@]}" "$elasticsearch_home/bin/elasticsearch"
}

elasticsearch_ready() {
  curl --fail --noproxy '*' "http://127.0.0.1:${port[elasticsearch]}/_cluster/health?wait_for_status=yellow&timeout=1s"
}
