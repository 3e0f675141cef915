# Cluster mode on one machine: the five servers, Kibana, the jobs and the API. See docs/deploying.md.
#
#   echo "FRESHET_ADMIN_KEY=$(openssl rand -hex 24)" >> .env
#   docker compose up --build --detach
name: freshet

x-freshet: &freshet
  build: .
  init: true
  # Every FRESHET_* setting in .env reaches the containers.
  env_file:
    - { path: .env, required: false }
  environment:
    FRESHET_ADMIN_KEY: ${FRESHET_ADMIN_KEY:?set it in .env, to 16 or more random characters}
    FRESHET_KAFKA_BROKERS: kafka:19092
    FRESHET_HBASE_URL: thrift://hbase:9090
    FRESHET_REDIS_URL: redis://redis:6379
    FRESHET_MYSQL_URL: mysql://freshet:${MYSQL_PASSWORD:-freshet}@mysql:3306/freshet
    FRESHET_ELASTICSEARCH_URL: http://elasticsearch:9200

x-probe: &probe
  interval: 10s
  timeout: 10s
  retries: 6
  start_period: 3m

services:
  api:
    <<: *freshet
    command: [serve, --port, '3000']
    restart: unless-stopped
    stop_grace_period: 1m
    ports: ['127.0.0.1:3000:3000']
    depends_on:
      setup: { condition: service_completed_successfully }

  # For more workers: docker compose up --detach --scale jobs=3
  jobs:
    <<: *freshet
    command: [jobs]
    restart: unless-stopped
    stop_grace_period: 1m
    healthcheck: { disable: true }
    depends_on:
      setup: { condition: service_completed_successfully }

  setup:
    <<: *freshet
    command: [setup]
    healthcheck: { disable: true }
    depends_on:
      kafka: { condition: service_healthy }
      hbase: { condition: service_healthy }
      redis: { condition: service_healthy }
      mysql: { condition: service_healthy }
      elasticsearch: { condition: service_healthy }

  kafka:
    image: apache/kafka:4.3.0
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    volumes: ['kafka:/var/lib/kafka/data']
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_LISTENERS: CONTAINERS://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: CONTAINERS://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTAINERS:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
    healthcheck:
      <<: *probe
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/19092']

  hbase:
    build: deploy/hbase
    init: true
    restart: unless-stopped
    stop_grace_period: 2m
    ports: ['127.0.0.1:9090:9090']
    volumes: ['hbase:/data']
    healthcheck:
      <<: *probe
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/9090']

  redis:
    image: redis:7.4.5-alpine
    command: [redis-server, --appendonly, 'yes']
    restart: unless-stopped
    ports: ['127.0.0.1:6379:6379']
    volumes: ['redis:/data']
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  mysql:
    image: mariadb:10.11.14
    restart: unless-stopped
    ports: ['127.0.0.1:3306:3306']
    volumes: ['mysql:/var/lib/mysql']
    environment:
      MARIADB_RANDOM_ROOT_PASSWORD: 'yes'
      MARIADB_DATABASE: freshet
      MARIADB_USER: freshet
      MARIADB_PASSWORD: ${MYSQL_PASSWORD:-freshet}
    healthcheck:
      <<: *probe
      test: [CMD, healthcheck.sh, --connect, --innodb_initialized]

  elasticsearch:
    image: docker.elastic.co/elasticsearch/elasticsearch:8.19.4
    restart: unless-stopped
    ports: ['127.0.0.1:9200:9200']
    volumes: ['elasticsearch:/usr/share/elasticsearch/data']
    environment:
      discovery.type: single-node
      xpack.security.enabled: 'false'
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    healthcheck:
      <<: *probe
      test: [CMD, curl, -fs, 'http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s']

  kibana:
    image: docker.elastic.co/kibana/kibana:8.19.4
    restart: unless-stopped
    ports: ['127.0.0.1:5601:5601']
    environment:
      ELASTICSEARCH_HOSTS: http://elasticsearch:9200
      TELEMETRY_OPTIN: 'false'
    healthcheck:
      <<: *probe
      test: [CMD, curl, -fs, 'http://127.0.0.1:5601/api/status']
    depends_on:
      elasticsearch: { condition: service_healthy }

  kibana-dashboard:
    <<: *freshet
    entrypoint: [node, deploy/kibana/load.mjs]
    command: ['http://kibana:5601']
    restart: on-failure:5
    healthcheck: { disable: true }
    depends_on:
      kibana: { condition: service_healthy }
      setup: { condition: service_completed_successfully }

volumes:
  kafka:
  hbase:
  redis:
  mysql:
  elasticsearch:
