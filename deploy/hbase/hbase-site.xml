<?xml version="1.0"?>
<configuration>
  <!-- One machine, on its own disk. The freshet.* values are Java system properties, set by whatever starts it. -->
  <property><name>hbase.rootdir</name><value>file://${freshet.folder}/data</value></property>
  <property><name>hbase.tmp.dir</name><value>${freshet.folder}/tmp</value></property>

  <!-- Hadoop's usual local file system buffers the write-ahead log, so a killed process would lose acknowledged rows. -->
  <property><name>fs.file.impl</name><value>org.apache.hadoop.fs.RawLocalFileSystem</value></property>
  <property><name>hbase.wal.provider</name><value>filesystem</value></property>
  <property><name>hbase.unsafe.stream.capability.enforce</name><value>false</value></property>

  <!-- Only the gateway may be reached from elsewhere. -->
  <property><name>hbase.zookeeper.quorum</name><value>127.0.0.1</value></property>
  <property><name>hbase.zookeeper.property.clientPortAddress</name><value>127.0.0.1</value></property>
  <property><name>hbase.zookeeper.property.clientPort</name><value>${freshet.zookeeper.port}</value></property>
  <property><name>hbase.master.hostname</name><value>localhost</value></property>
  <property><name>hbase.master.ipc.address</name><value>127.0.0.1</value></property>
  <property><name>hbase.master.port</name><value>${freshet.master.port}</value></property>
  <property><name>hbase.master.info.port</name><value>-1</value></property>
  <property><name>hbase.unsafe.regionserver.hostname</name><value>localhost</value></property>
  <property><name>hbase.regionserver.ipc.address</name><value>127.0.0.1</value></property>
  <property><name>hbase.regionserver.port</name><value>${freshet.regionserver.port}</value></property>
  <property><name>hbase.regionserver.info.port</name><value>-1</value></property>
  <property><name>hbase.thrift.info.port</name><value>-1</value></property>
  <property><name>hbase.regionserver.thrift.ipaddress</name><value>${freshet.thrift.address}</value></property>
  <property><name>hbase.regionserver.thrift.port</name><value>${freshet.thrift.port}</value></property>

  <!-- Freshet speaks the framed transport. -->
  <property><name>hbase.regionserver.thrift.framed</name><value>true</value></property>
  <property><name>hbase.regionserver.thrift.framed.max_frame_size_in_mb</name><value>16</value></property>

  <!-- The gateway gives up in seconds, since Freshet retries. A pause on a busy machine does not end the server. -->
  <property><name>hbase.client.retries.number</name><value>7</value></property>
  <property><name>zookeeper.session.timeout.localHBaseCluster</name><value>40000</value></property>
</configuration>
