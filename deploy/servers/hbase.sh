# Standalone HBase (master, region server and ZooKeeper in one process), and its Thrift2 gateway.

HBASE_VERSION=2.6.1
hbase_home=$downloads/hbase-$HBASE_VERSION

hbase_install() {
  need_java
  fetch_once "$hbase_home" maven_jars "org.apache.hbase:hbase-"{server,thrift}":$HBASE_VERSION"
}

# NAME HEAP CLASS. The settings are those of the Docker image, with addresses of their own.
hbase_run() {
  local name=$1 heap=$2 class=$3 package options=()
  for package in java.{io,lang,lang.reflect,nio,util,util.concurrent} jdk.internal.{misc,ref} sun.{nio.ch,net.dns,net.util}; do
    options+=("--add-opens=java.base/$package=ALL-UNNAMED")
  done
  cp "$here/hbase/hbase-site.xml" "$dir/$name/"
  run_detached "$name" java "-Xmx$heap" "${options[@]}" \
    --add-exports=java.security.jgss/sun.security.krb5=ALL-UNNAMED \
    -Djava.net.preferIPv4Stack=true -Dorg.apache.hbase.thirdparty.io.netty.tryReflectionSetAccessible=true \
    -Dfreshet.folder="$dir/hbase" -Dfreshet.thrift.address=127.0.0.1 -Dfreshet.thrift.port="${port[thrift]}" \
    -Dfreshet.zookeeper.port="${port[zookeeper]}" -Dfreshet.master.port="${port[hbase]}" \
    -Dfreshet.regionserver.port="${port[regionserver]}" \
    -cp "$dir/$name:$hbase_home/*" "org.apache.hadoop.hbase.$class" start
}

hbase_start() {
  # ZooKeeper holds nothing lasting, and after a crash its old sessions would delay the start.
  rm -rf "$dir/hbase/tmp"
  hbase_run hbase 3g master.HMaster
  # A gateway that knew the old ZooKeeper refuses the emptied one.
  if is_running thrift; then end_all KILL thrift && thrift_start; fi
}

hbase_ready() { grep 'Master has completed initialization' "$dir/hbase.log"; }

thrift_install() { hbase_install; }
thrift_start() { hbase_run thrift 768m thrift2.ThriftServer; }
thrift_ready() { is_listening "${port[thrift]}"; }
