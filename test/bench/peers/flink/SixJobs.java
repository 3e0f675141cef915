import java.nio.file.*;
import java.time.Duration;
import java.util.*;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.*;
import org.apache.flink.api.common.state.*;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.TextLineInputFormat;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;
import org.apache.hadoop.hbase.HBaseConfiguration;
import org.apache.hadoop.hbase.TableName;
import org.apache.hadoop.hbase.client.*;

/**
 * The six jobs on Apache Flink: the speed baseline. Arguments: a folder from support/synth.mjs, a scratch folder, and where the counts go:
 * "hashmap" or "rocksdb" (Flink's own state, checkpointed), "hbase-each" (one increment per change) or "hbase-batched" (1,000 a call).
 * The last two need a fourth: the address of HBase's ZooKeeper.
 * It does less than Freshet must: no traffic figures, de-duplication, co-visits, search index or serving, and the catalogue is a map in memory.
 */
public class SixJobs {
  static final Map<String, String[]> PRODUCT_TAGS = new HashMap<>(), USER_TAGS = new HashMap<>();
  static final String[] TABLES = {"con", "u_history", "p_history", "u_interest", "user", "prod"};
  static final String PREFIX = "flink" + System.currentTimeMillis() + "_";
  static final byte[] FAMILY = {'p'};
  static Connection hbase;

  public static class Event { public String user, product, line; public long time; public int level; }

  public static void main(String[] args) throws Exception {
    String mode = args[2];
    for (String line : Files.readAllLines(Path.of(args[0], "products.csv"))) {
      String[] cells = line.split(",");
      PRODUCT_TAGS.put(cells[0], Arrays.copyOfRange(cells, 3, 8));
    }
    for (String line : Files.readAllLines(Path.of(args[0], "users.csv"))) {
      String[] cells = line.split(",");
      USER_TAGS.put(cells[0], new String[] {cells[1], cells[2].charAt(0) + "0s"});
    }
    if (mode.startsWith("hbase")) createTables(args[3]);

    Configuration config = Configuration.fromMap(Map.of(
        "state.backend.type", mode.equals("rocksdb") ? "rocksdb" : "hashmap", "execution.checkpointing.incremental", "true",
        "execution.checkpointing.dir", "file://" + args[1], "execution.checkpointing.interval", "60s", "execution.checkpointing.timeout", "1h",
        "taskmanager.memory.managed.size", "2g", "pipeline.object-reuse", "true", "parallelism.default", "2",
        "rest.bind-address", "127.0.0.1", "jobmanager.bind-host", "127.0.0.1"));
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment(config);
    var file = FileSource.forRecordStreamFormat(new TextLineInputFormat(), new org.apache.flink.core.fs.Path(args[0], "events.csv")).build();
    DataStream<Event> events = env.fromSource(file, WatermarkStrategy.noWatermarks(), "events").setParallelism(1)
        .filter(line -> !line.startsWith("userId")).setParallelism(1).map(SixJobs::parse).setParallelism(1)
        .assignTimestampsAndWatermarks(WatermarkStrategy.<Event>forBoundedOutOfOrderness(Duration.ofSeconds(5)).withTimestampAssigner((e, t) -> e.time));

    events.keyBy(e -> e.user).process(new Counts(mode, true)).sinkTo(new DiscardingSink<>());
    events.keyBy(e -> e.product).process(new Counts(mode, false)).sinkTo(new DiscardingSink<>());
    hotList(events, Duration.ofHours(1), Duration.ofMinutes(5));
    hotList(events, Duration.ofHours(24), Duration.ofHours(1));
    JobExecutionResult result = env.execute();
    System.out.printf("{\"seconds\": %.2f, \"changes\": %d}%n", result.getNetRuntime() / 1000.0, (Long) result.getAccumulatorResult("changes"));
    System.exit(0);
  }

  static Event parse(String line) {
    String[] cells = line.split(",");
    Event e = new Event();
    e.user = cells[0];
    e.product = cells[1];
    e.time = Long.parseLong(cells[2]);
    e.level = cells[3].equals("view") ? 1 : cells[3].equals("buy") ? 3 : 2;
    e.line = line;
    return e;
  }

  static void createTables(String zookeeper) throws Exception {
    var config = HBaseConfiguration.create();
    config.set("hbase.zookeeper.quorum", zookeeper);
    hbase = ConnectionFactory.createConnection(config);
    for (String name : TABLES) {
      hbase.getAdmin().createTable(TableDescriptorBuilder.newBuilder(TableName.valueOf(PREFIX + name)).setColumnFamily(ColumnFamilyDescriptorBuilder.of(FAMILY)).build());
    }
  }

  /** Five of the jobs, fused into one operator per key so that each event is shuffled only twice. */
  static class Counts extends KeyedProcessFunction<String, Event, String> {
    final String mode;
    final boolean byUser;
    final LongCounter changes = new LongCounter();
    transient Map<String, MapState<String, Long>> state;
    transient MapState<String, Long> lastAction;
    transient ListState<String> log;
    transient Map<String, List<Row>> unsent;

    Counts(String mode, boolean byUser) { this.mode = mode; this.byUser = byUser; }

    @Override public void open(OpenContext context) {
      state = new HashMap<>();
      unsent = new HashMap<>();
      for (String table : TABLES) state.put(table, getRuntimeContext().getMapState(new MapStateDescriptor<>(table, Types.STRING, Types.LONG)));
      var last = new MapStateDescriptor<>("last", Types.STRING, Types.LONG);
      last.enableTimeToLive(StateTtlConfig.newBuilder(Duration.ofSeconds(100)).build());
      lastAction = getRuntimeContext().getMapState(last);
      log = getRuntimeContext().getListState(new ListStateDescriptor<>("log", Types.STRING));
      getRuntimeContext().addAccumulator("changes", changes);
    }

    @Override public void processElement(Event e, Context context, Collector<String> out) throws Exception {
      if (!byUser) {
        add("p_history", e.product, 1, e.user);
        add("prod", e.product, 1, USER_TAGS.get(e.user));
        return;
      }
      if (hbase == null) log.add(e.line);
      else send("con", new Put((e.user + "_" + e.product + "_" + e.time).getBytes()).addColumn(FAMILY, FAMILY, e.line.getBytes()));
      add("u_history", e.user, 1, e.product);
      add("user", e.user, 1, PRODUCT_TAGS.get(e.product));
      Long last = lastAction.get(e.product); // time * 4 + level
      if (last != null && e.time - last / 4 < 100_000 && e.level > last % 4) add("u_interest", e.user, e.level - last % 4, e.product);
      if (e.level == 3) lastAction.remove(e.product);
      else lastAction.put(e.product, e.time * 4 + e.level);
    }

    void add(String table, String row, long amount, String... columns) throws Exception {
      changes.add(columns.length);
      if (hbase != null) {
        Increment increment = new Increment(row.getBytes()).setReturnResults(false);
        for (String column : columns) increment.addColumn(FAMILY, column.getBytes(), amount);
        send(table, increment);
        return;
      }
      for (String column : columns) {
        Long count = state.get(table).get(column);
        state.get(table).put(column, count == null ? amount : count + amount);
      }
    }

    void send(String table, Row change) throws Exception {
      List<Row> batch = unsent.computeIfAbsent(table, name -> new ArrayList<>());
      batch.add(change);
      if (batch.size() >= (mode.equals("hbase-each") ? 1 : 1000)) flush(table);
    }

    void flush(String table) throws Exception {
      List<Row> batch = unsent.get(table);
      try (Table target = hbase.getTable(TableName.valueOf(PREFIX + table))) { target.batch(batch, new Object[batch.size()]); }
      batch.clear();
    }

    @Override public void close() throws Exception { for (String table : unsent.keySet()) flush(table); }
  }

  /** Counts per slide, then sums the slides: far cheaper than putting each event in every window it belongs to. */
  static void hotList(DataStream<Event> events, Duration size, Duration slide) {
    var counted = Types.<Tuple2<String, Long>>TUPLE(Types.STRING, Types.LONG);
    events.map(e -> Tuple2.of(e.product, 1L)).returns(counted).setParallelism(1)
        .keyBy(c -> c.f0).window(TumblingEventTimeWindows.of(slide)).sum(1)
        .keyBy(c -> 0).window(SlidingEventTimeWindows.of(size, slide)).process(new Top()).sinkTo(new DiscardingSink<>());
  }

  static class Top extends ProcessWindowFunction<Tuple2<String, Long>, Tuple3<Long, String, Long>, Integer, TimeWindow> {
    @Override public void process(Integer key, Context context, Iterable<Tuple2<String, Long>> counts, Collector<Tuple3<Long, String, Long>> out) {
      Map<String, Long> totals = new HashMap<>();
      for (var count : counts) totals.merge(count.f0, count.f1, Long::sum);
      totals.entrySet().stream().sorted(Map.Entry.<String, Long>comparingByValue().reversed()).limit(100)
          .forEach(top -> out.collect(Tuple3.of(context.window().getEnd(), top.getKey(), top.getValue())));
    }
  }
}
