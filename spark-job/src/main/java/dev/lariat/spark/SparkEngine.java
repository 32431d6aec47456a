package dev.lariat.spark;

import dev.lariat.base.ResourceException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.Storage;
import dev.lariat.engine.ClusterPlan;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/** Runs tasks on Spark's executors, over Hadoop's file systems. */
public final class SparkEngine implements Engine {
  /** Makes one item of all elements in a partition of an RDD. */
  public interface Packer<E, T> extends Serializable {
    T pack(int index, Iterator<E> elements);
  }

  private final SparkContext context;
  private final boolean owned;
  private final HadoopStorage storage;
  private final @Nullable ClusterPlan cluster;

  private SparkEngine(SparkContext context, boolean owned) {
    this.context = context;
    this.owned = owned;
    this.storage = new HadoopStorage(context.hadoopConfiguration());
    this.cluster =
        context.isLocal()
            ? null
            : Allocation.of(
                context.getConf(),
                (long) context.executorMemory() << 20,
                FileSystem.getDefaultUri(context.hadoopConfiguration()));
  }

  /**
   * Starts Spark, with Lariat's defaults wherever the user has set nothing. Closing stops it. Where
   * a platform has started Spark already, this is an engine {@link #on} its context.
   *
   * @param master null for the one that spark-submit was given, or else all local cores
   * @param verbose whether to let Spark's own log through
   */
  public static SparkEngine start(@Nullable String master, String appName, boolean verbose) {
    Optional<SparkContext> running = running();
    if (running.isPresent()) {
      String theirs = running.get().master();
      WrongCallException.require(
          master == null || master.equals(theirs),
          "Spark is running in this process already, on " + theirs + ": leave out --master");
      return on(running.get());
    }
    if (!verbose) {
      SparkLog.silence();
    }
    return start(SparkSettings.complete(new SparkConf(), master, appName));
  }

  /** The context that is running in this process, if any. */
  public static Optional<SparkContext> running() {
    var active = SparkContext$.MODULE$.getActive();
    return active.isDefined() && !active.get().isStopped()
        ? Optional.of(active.get())
        : Optional.empty();
  }

  static SparkEngine start(SparkConf conf) {
    SparkContext context;
    try {
      context = new SparkContext(conf);
    } catch (Exception | IllegalAccessError failure) {
      JdkAccess.explain(failure);
      String master = conf.get("spark.master");
      if (TaskFailures.summary(failure).contains("Could not parse Master URL")) {
        throw new WrongCallException(
            "'"
                + master
                + "' is no master that this Spark knows: try local[2] or spark://HOST:7077");
      }
      throw new ResourceException(
          "Spark could not start on " + master + ": " + TaskFailures.summary(failure), failure);
    }
    try {
      SparkSettings.checkAccess(context);
      Executors.await(context);
      return new SparkEngine(context, true);
    } catch (RuntimeException failure) {
      context.stop();
      throw failure;
    }
  }

  /** An engine on the caller's context, which it neither changes nor stops. */
  public static SparkEngine on(SparkContext context) {
    SparkSettings.checkAccess(context);
    SparkSettings.checkSerializer(context);
    if (Executors.count(context) == 0) {
      Executors.await(context);
    }
    return new SparkEngine(context, false);
  }

  public SparkContext context() {
    return context;
  }

  @Override
  public Storage storage() {
    return storage;
  }

  void mount(BlockFolder folder) {
    storage.mount(folder);
  }

  @Override
  public int cores() {
    int present = Executors.slots(context);
    return cluster != null && (cluster.elastic() || present == 0)
        ? Math.max(present, cluster.coresFor(0))
        : Math.max(present, 1);
  }

  @Override
  public long memory() {
    if (cluster == null) {
      return Runtime.getRuntime().maxMemory();
    }
    int present = Executors.count(context);
    int coming =
        cluster.elastic() || present == 0 ? cluster.coresFor(0) / cluster.executorCores() : 0;
    return cluster.executorHeap() * Math.max(1, Math.max(present, coming));
  }

  @Override
  public Optional<ClusterPlan> cluster() {
    return Optional.ofNullable(cluster);
  }

  @Override
  public Optional<String> scratch() {
    String named = context.getConf().get(SparkSettings.SCRATCH, "");
    return named.isEmpty() ? Engine.super.scratch() : Optional.of(named);
  }

  @Override
  public <R extends Serializable> List<R> map(String name, int count, Task<R> task) {
    if (count == 0) {
      return List.of();
    }
    try (var shared = new BroadcastValue<>(context, task)) {
      return Jobs.run(
          name,
          pack(blanks(count), (index, none) -> shared.get().run(index)),
          (index, result) -> result.<R>open());
    }
  }

  @Override
  public <T extends Serializable> Spread<T> spread(String name, int count, Task<T> task) {
    // Never destroyed, as a lost item is made again. Spark frees it with the last RDD that needs
    // it.
    Broadcast<Envelope> tasks = context.broadcast(Envelope.of(task), Envelope.TAG);
    return spread(name, blanks(count), (index, none) -> tasks.value().<Task<T>>open().run(index));
  }

  /** An item for each partition of the RDD, kept where it was made. */
  public <E, T extends Serializable> Spread<T> spread(
      String name, JavaRDD<E> elements, Packer<E, T> packer) {
    return SparkSpread.cache(name, pack(elements, packer));
  }

  @Override
  public Partitions partitions(Spread<ColumnSource> columns, int rows) {
    if (!(columns instanceof SparkSpread<ColumnSource> cached)) {
      throw new IllegalArgumentException("the columns were spread by another engine");
    }
    return new SparkPartitions(cached, rows, Transport.of(context, cores()));
  }

  @Override
  public void close() {
    storage.unmountAll();
    if (owned) {
      context.stop();
    }
  }

  /** An RDD of empty partitions. */
  private JavaRDD<Object> blanks(int count) {
    JavaSparkContext java = JavaSparkContext.fromSparkContext(context);
    return count == 0 ? java.emptyRDD() : java.parallelize(List.of(), count);
  }

  private static <E> RDD<Envelope> pack(JavaRDD<E> elements, Packer<E, ?> packer) {
    return elements
        .mapPartitionsWithIndex(
            (index, mine) -> List.of(Envelope.attempt(() -> packer.pack(index, mine))).iterator(),
            false)
        .rdd();
  }
}
