package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.StateLostException;
import dev.lariat.engine.Step;
import dev.lariat.engine.ThreadEngine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.BlockManagerMaster;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SparkPartitionsTest {
  private static final int ROWS = 301;
  private static final int COUNT = 5;
  private static final RandomColumns COLUMNS = new RandomColumns(ROWS, 4, 1);
  private static final Step<Numbers> READ =
      (partition, state) -> new Step.Outcome<>(state, new Numbers(state.x()));
  private static final AtomicInteger CALLS = new AtomicInteger();

  @SuppressWarnings("NullAway.Init")
  private static SparkEngine spark;

  enum Route {
    BY_REFERENCE,
    SERIALISED,
    BY_RANGES;

    Partitions open() {
      return new SparkPartitions(
          (SparkSpread<ColumnSource>) spark.spread("columns", COUNT, COLUMNS),
          ROWS,
          new Transport(this == BY_REFERENCE, this == BY_RANGES ? 0 : 1 << 30, 3));
    }
  }

  private record Numbers(double... numbers) implements Reply {
    @Override
    public long bytes() {
      return 8L * numbers.length;
    }
  }

  /** A gradient step, which returns a dense and a sparse vector. It can fail its first attempts. */
  private record Descend(Shared<double[]> residual, boolean flaky) implements Step<Numbers> {
    @Override
    public Outcome<Numbers> apply(Partition partition, PartitionState state) {
      if (flaky) {
        failTwice(TaskContext.get());
      }
      ColumnBlock block = partition.columns().whole();
      double[] x = Arrays.copyOf(state.x(), block.columns());
      for (int j = 0; j < x.length; j++) {
        x[j] += block.dot(j, residual.get()) / ROWS;
      }
      double[] product = new double[ROWS];
      block.addProduct(x, product);
      return new Outcome<>(
          new PartitionState(block.ids(), x),
          new Numbers(x),
          RowVector.of(product),
          new RowVector(new int[] {partition.index(), ROWS - 1}, new double[] {x[0], x[1]}));
    }

    /** Once before the step, and once after its state has been stored. */
    private static void failTwice(TaskContext task) {
      CALLS.incrementAndGet();
      if (task.attemptNumber() == 0) {
        throw new IllegalStateException("injected");
      }
      if (task.attemptNumber() == 1) {
        task.addTaskCompletionListener(
            (TaskCompletionListener)
                ended -> {
                  throw new IllegalStateException("injected");
                });
      }
    }
  }

  @BeforeAll
  static void start() {
    spark = LocalSpark.start("local[2,4]");
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @ParameterizedTest
  @EnumSource
  void roundsGiveTheBitsThatThreadsGive(Route route) {
    try (Partitions partitions = route.open()) {
      assertThat(descend(partitions, 4, false)).isEqualTo(descend(threads(), 4, false));
    }
  }

  @ParameterizedTest
  @EnumSource
  void tasksThatFailBeforeAndAfterTheirStepChangeNoBit(Route route) {
    try (Partitions partitions = route.open()) {
      CALLS.set(0);
      assertThat(descend(partitions, 2, true)).isEqualTo(descend(threads(), 2, false));
      assertThat(CALLS).hasValue(2 * 3 * COUNT);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRoundThatFailsReportsTheLowestPartitionAndKeepsTheStates(Route route) {
    try (Partitions partitions = route.open()) {
      descend(partitions, 1, false);
      double[] before = partitions.read("read", 0, READ).numbers();
      Step<Reply.None> refuse =
          (partition, state) -> {
            if (partition.index() >= 3) {
              throw new BadInputException("partition " + partition.index());
            }
            return new Step.Outcome<>(PartitionState.EMPTY, Reply.NONE, RowVector.ZERO);
          };
      assertThatThrownBy(() -> partitions.run("refuse", refuse))
          .isExactlyInstanceOf(BadInputException.class)
          .hasMessage("partition 3");
      assertThat(partitions.read("read", 0, READ).numbers()).hasSize(4).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SERIALISED", "BY_RANGES"})
  void lostStatesAreReportedAndAResetStartsAgain(Route route) {
    try (Partitions partitions = route.open()) {
      partitions.run("read", READ);
      int next = spark.context().newRddId();
      partitions.run("read", READ);
      blocks().removeRdd(next + 1, true);
      assertThatThrownBy(() -> partitions.run("read", READ)).isInstanceOf(StateLostException.class);
      partitions.reset();
      assertThat(descend(partitions, 1, false)).isEqualTo(descend(threads(), 1, false));
    }
  }

  @Test
  void summingByRangesBringsEachRowToTheDriverOnce() {
    double[] ones = new double[ROWS];
    Arrays.fill(ones, 1);
    Step<Reply.None> step =
        (partition, state) -> new Step.Outcome<>(state, Reply.NONE, RowVector.of(ones));
    try (Partitions partitions = Route.BY_RANGES.open()) {
      Exchange<Reply.None> exchange = partitions.run("ones", step);
      assertThat(exchange.sums().get(0)).hasSize(ROWS).containsOnly(COUNT);
      assertThat(exchange.bytesReceived()).isEqualTo(8L * ROWS);
    }
  }

  @Test
  void manyRowsOrPartitionsAreSummedByRanges() {
    Transport transport = Transport.of(spark.context(), 2);
    assertThat(transport.ranges(8, 117_659)).isZero();
    assertThat(transport.ranges(256, 10_000_000)).isEqualTo(10);
  }

  @Test
  void aMemoLastsFromRoundToRound() {
    Step<Numbers> step =
        (partition, state) ->
            new Step.Outcome<>(
                state, new Numbers(partition.memo(Integer.class, "key", CALLS::incrementAndGet)));
    try (Partitions partitions = Route.SERIALISED.open()) {
      CALLS.set(0);
      partitions.run("first", step);
      partitions.run("second", step);
      partitions.read("third", 2, step);
      assertThat(CALLS).hasValue(COUNT);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BY_REFERENCE", "SERIALISED"})
  void redistributedColumnsMatchThreadsAndOutliveWhatTheyWereMadeFrom(Route route) {
    try (Partitions moved = rotate(route.open())) {
      var persisted =
          JavaSparkContext.fromSparkContext(spark.context()).getPersistentRDDs().keySet();
      for (int rdd : persisted) {
        blocks().removeRdd(rdd, true);
      }
      ((MapOutputTrackerMaster) spark.context().env().mapOutputTracker())
          .removeOutputsOnExecutor("driver");
      assertThat(persisted).isNotEmpty();
      assertThat(descend(moved, 2, false)).isEqualTo(descend(rotate(threads()), 2, false));
    }
  }

  private static Partitions rotate(Partitions source) {
    try (source;
        Shared<Integer> shift = source.share(2)) {
      return source.redistribute(
          "rotate",
          ROWS,
          (index, columns) ->
              List.of(new Spread.Piece((index + shift.get()) % COUNT, columns.whole())).iterator());
    }
  }

  private static BlockManagerMaster blocks() {
    return spark.context().env().blockManager().master();
  }

  private static Partitions threads() {
    ThreadEngine engine = new ThreadEngine(2);
    return engine.partitions(engine.spread("columns", COUNT, COLUMNS), ROWS);
  }

  /** Everything that the driver sees, with every bit of each number. */
  private static List<String> descend(Partitions partitions, int rounds, boolean flaky) {
    List<String> seen = new ArrayList<>();
    double[] fitted = new double[ROWS];
    for (int round = 0; round < rounds; round++) {
      double[] residual = new double[ROWS];
      for (int row = 0; row < ROWS; row++) {
        residual[row] = Math.sin(row) - fitted[row];
      }
      try (Shared<double[]> shared = partitions.share(residual)) {
        Exchange<Numbers> exchange = partitions.run("descend", new Descend(shared, flaky));
        fitted = exchange.sums().get(0);
        exchange.sums().forEach(sum -> seen.add(Arrays.toString(sum)));
        exchange.replies().forEach(reply -> seen.add(Arrays.toString(reply.numbers())));
        seen.add("sent " + exchange.bytesSent());
      }
    }
    seen.add(Arrays.toString(partitions.read("read", 3, READ).numbers()));
    return seen;
  }
}
