package dev.lariat.benchmarks;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.spark.SparkEngine;
import java.io.File;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/**
 * What a round on Spark costs beside its arithmetic, and whether that stays flat.
 *
 * <p>A round shares a dense vector, replaces every state, and sums a dense vector from each
 * partition. An empty job runs after each round, so both meet the same machine and the same JIT.
 * Arguments: the number of rounds (3,000), and the master (local[2]).
 */
public final class RoundBenchmark {
  private static final int ROWS = 117_659;
  private static final int PARTITIONS = 8;
  private static final int WORKING_SET = 400;
  private static final int LINES = 6;
  private static final File SCRATCH =
      new File(System.getProperty("lariat.root", "."), "benchmarks/target/rounds");

  private record Echo(Shared<double[]> vector) implements Step<Reply.Scalar> {
    @Override
    public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
      double[] x = Arrays.copyOf(state.x(), WORKING_SET);
      x[0]++;
      return new Outcome<>(
          new PartitionState(new long[WORKING_SET], x),
          new Reply.Scalar(x[0]),
          new RowVector(null, vector.get()));
    }
  }

  private static final class Nothing
      extends AbstractFunction2<TaskContext, Iterator<Integer>, Integer> implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public Integer apply(TaskContext task, Iterator<Integer> items) {
      return 0;
    }
  }

  private static final class Lineage extends SparkListener {
    final AtomicInteger longest = new AtomicInteger();

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted stage) {
      longest.accumulateAndGet(stage.stageInfo().rddInfos().size(), Math::max);
    }
  }

  private RoundBenchmark() {}

  public static void main(String[] arguments) {
    int rounds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 3000;
    String master = arguments.length > 1 ? arguments[1] : "local[2]";
    System.setProperty("spark.local.dir", SCRATCH.getPath());
    System.out.println(
        "| vectors travel | rounds | ms a round | ms an empty job | ratio | driver heap, MB"
            + " | lineage, RDDs | disk, bytes |\n|---|---|--:|--:|--:|--:|--:|--:|");
    if (master.startsWith("local")) {
      measure("by reference", master, rounds);
    }
    System.setProperty("spark.lariat.byReference", "false");
    measure("serialised", master, rounds);
    System.setProperty("spark.lariat.directSumLimit", "0");
    measure("through a shuffle", master, rounds / 5);
  }

  private static void measure(String route, String master, int rounds) {
    try (SparkEngine engine = SparkEngine.start(master, "Lariat's rounds", false);
        Partitions partitions = engine.partitions(columns(engine), ROWS)) {
      Lineage lineage = new Lineage();
      engine.context().addSparkListener(lineage);
      RDD<Integer> blank =
          JavaSparkContext.fromSparkContext(engine.context())
              .parallelize(new ArrayList<Integer>(), PARTITIONS)
              .rdd();
      double[] vector = new SplittableRandom(1).doubles(ROWS).toArray();
      int each = Math.max(1, rounds / LINES);
      for (int done = 0; done < rounds; done += each) {
        double[] full = new double[each];
        double[] empty = new double[each];
        for (int k = 0; k < each; k++) {
          long began = System.nanoTime();
          round(partitions, vector, done + k + 1);
          long between = System.nanoTime();
          engine.context().runJob(blank, new Nothing(), ClassTag$.MODULE$.apply(Integer.class));
          full[k] = (between - began) / 1e6;
          empty[k] = (System.nanoTime() - between) / 1e6;
        }
        long disk = bytes(SCRATCH);
        System.out.printf(
            Locale.ROOT,
            "| %s | %d to %d | %.1f | %.1f | %.2f | %d | %d | %d |%n",
            route,
            done + 1,
            done + each,
            median(full),
            median(empty),
            median(full) / median(empty),
            liveHeap() >> 20,
            lineage.longest.getAndSet(0),
            disk);
      }
    }
  }

  /** Empty columns that come from a shuffle, as loaded ones do. */
  private static Spread<ColumnSource> columns(SparkEngine engine) {
    try (Spread<Integer> rows = engine.spread("rows", 2, k -> k)) {
      return rows.shuffle(
          "columns",
          PARTITIONS,
          (index, item) -> List.<Spread.Piece>of().iterator(),
          (target, pieces) -> new ResidentColumns(ColumnBlock.EMPTY));
    }
  }

  private static void round(Partitions partitions, double[] vector, int number) {
    try (Shared<double[]> shared = partitions.share(vector)) {
      if (partitions.run("round " + number, new Echo(shared)).total(Reply.Scalar::value)
          != PARTITIONS * number) {
        throw new IllegalStateException("a state was lost in round " + number);
      }
    }
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static long bytes(File file) {
    File[] children = file.listFiles();
    return children == null
        ? file.length()
        : Arrays.stream(children).mapToLong(RoundBenchmark::bytes).sum();
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
