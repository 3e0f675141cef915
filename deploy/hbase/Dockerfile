# Standalone HBase with its Thrift2 gateway on port 9090. Apache publishes no image.
FROM eclipse-temurin:17.0.16_8-jre-jammy

ARG HBASE_VERSION=2.6.1
ARG APACHE_MIRROR=https://archive.apache.org/dist

# The published checksum is in upper case, in groups, over several lines.
RUN apt-get update && apt-get install -y --no-install-recommends curl && rm -rf /var/lib/apt/lists/* \
  && release=hbase/$HBASE_VERSION/hbase-$HBASE_VERSION-bin.tar.gz \
  && curl -fsSL -o /tmp/hbase.tar.gz "$APACHE_MIRROR/$release" \
  && curl -fsSL "https://archive.apache.org/dist/$release.sha512" | tr -d ' \n' \
    | grep -qi "$(sha512sum /tmp/hbase.tar.gz | cut -d ' ' -f 1)" \
  && mkdir /opt/hbase && tar -xzf /tmp/hbase.tar.gz -C /opt/hbase --strip-components=1 --exclude='*/docs' \
  && rm /tmp/hbase.tar.gz \
  && useradd --system hbase && install -d -o hbase /data /opt/hbase/logs

COPY hbase-site.xml /opt/hbase/conf/
COPY run.sh /opt/hbase/

ENV PATH=/opt/hbase/bin:$PATH HBASE_HEAPSIZE=2G
ENV HBASE_OPTS="-Djava.net.preferIPv4Stack=true -Dfreshet.folder=/data \
  -Dfreshet.thrift.address=0.0.0.0 -Dfreshet.thrift.port=9090 \
  -Dfreshet.zookeeper.port=2181 -Dfreshet.master.port=16000 -Dfreshet.regionserver.port=16020"
USER hbase
VOLUME /data
EXPOSE 9090
HEALTHCHECK --interval=5s --start-period=180s CMD ["bash", "-c", ": </dev/tcp/127.0.0.1/9090"]
CMD ["bash", "/opt/hbase/run.sh"]
