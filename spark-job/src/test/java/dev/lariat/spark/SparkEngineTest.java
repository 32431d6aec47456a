package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Spread;
import dev.lariat.engine.ThreadEngine;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SparkEngineTest {
  private static final AtomicInteger CALLS = new AtomicInteger();

  @SuppressWarnings("NullAway.Init")
  private static SparkEngine spark;

  private record Result(String name, List<long[]> lists, double[] values) implements Serializable {}

  @BeforeAll
  static void start() {
    spark =
        LocalSpark.start(
            "local[2,4]",
            "spark.kryoserializer.buffer.max",
            "1m",
            "spark.shuffle.spill.numElementsForceSpillThreshold",
            "20");
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @Test
  void recordsComeBackInOrderUnderKryoWithRegistrationRequired() {
    assertThat(spark.context().getConf().get("spark.kryo.registrationRequired")).isEqualTo("true");
    Engine.Task<Result> task = k -> new Result("n" + k, List.of(new long[k * 100]), ramp(k * 90));
    assertThat(spark.map("records", 5, task))
        .usingRecursiveComparison()
        .isEqualTo(new ThreadEngine(1).map("records", 5, task));
  }

  @Test
  void aResultMayExceedKryosBuffer() {
    double[] result = spark.map("large", 1, k -> ramp(2_000_001)).get(0);
    assertThat(Arrays.equals(result, ramp(2_000_001))).isTrue();
  }

  @Test
  void noTasksGiveNoResults() {
    assertThat(spark.map("none", 0, k -> k)).isEmpty();
    assertThat(spark.spread("none", 0, k -> k).collect("none", (k, item) -> item)).isEmpty();
  }

  @Test
  void badInputOfTheLowestTaskComesUnwrappedAndIsNotRetried() {
    CALLS.set(0);
    Engine.Task<Integer> task =
        k -> {
          CALLS.incrementAndGet();
          if (k >= 2) {
            throw BadInputException.at("file", k, "broken");
          }
          return k;
        };
    assertThatThrownBy(() -> spark.map("bad", 6, task))
        .isExactlyInstanceOf(BadInputException.class)
        .hasMessage("file, line 2: broken");
    assertThatThrownBy(() -> spark.spread("bad", 6, task)).hasMessage("file, line 2: broken");
    assertThat(CALLS).hasValue(12);
  }

  @Test
  void aFailedReadIsRetriedAndThenComesUnwrapped() {
    CALLS.set(0);
    Engine.Task<Integer> task =
        k -> {
          CALLS.incrementAndGet();
          throw new UncheckedIOException(new IOException("disk gone"));
        };
    assertThatThrownBy(() -> spark.map("read", 1, task))
        .isExactlyInstanceOf(UncheckedIOException.class)
        .hasRootCauseMessage("disk gone");
    assertThat(CALLS).hasValue(4);
  }

  @Test
  void aJobThatSparkGivesUpIsOneLineWithItsName() {
    Engine.Task<Integer> task =
        k -> {
          throw new IllegalStateException("broken machine");
        };
    assertThatThrownBy(() -> spark.map("count the rows", 1, task))
        .isInstanceOf(ResourceException.class)
        .hasMessageContainingAll("count the rows", "broken machine")
        .hasMessageNotContaining("\n");
  }

  @Test
  void aTaskWithoutMemorySaysSoAndTheProcessLives() {
    assertThatThrownBy(() -> spark.map("greedy", 1, k -> new long[Integer.MAX_VALUE]))
        .isInstanceOf(ResourceException.class)
        .hasMessageContaining("larger heap");
    assertThat(spark.map("after", 1, k -> 7)).containsExactly(7);
  }

  @Test
  void aJobCarriesItsNameAndLeavesTheCallersAlone() {
    spark.context().setJobDescription("mine");
    assertThat(
            spark.map(
                "round 3: scan",
                1,
                k -> TaskContext.get().getLocalProperty("spark.job.description")))
        .containsExactly("round 3: scan");
    assertThat(spark.context().getLocalProperty("spark.job.description")).isEqualTo("mine");
  }

  @Test
  void piecesArriveBySourceAndThenInOrderAlsoWhenTheySpill() {
    assertThat(arrivals(spark)).isEqualTo(arrivals(new ThreadEngine(1)));
  }

  @Test
  void aShuffleReportsTheFaultOfTheLowestSource() {
    Spread.Scatter<Integer> scatter =
        (source, item) ->
            IntStream.range(0, 4)
                .mapToObj(
                    n -> {
                      if (source >= 2 && n == 3) {
                        throw new BadInputException("source " + source);
                      }
                      return new Spread.Piece(n % 3, block(n, 5));
                    })
                .iterator();
    try (Spread<Integer> sources = spark.spread("sources", 5, k -> k)) {
      assertThatThrownBy(() -> sources.shuffle("move", 3, scatter, SparkEngineTest::describe))
          .isExactlyInstanceOf(BadInputException.class)
          .hasMessage("source 2");
    }
  }

  @Test
  void shuffledItemsAreRebuiltAfterAllBlocksAndFilesAreLost() {
    try (Spread<String> targets = shuffled(spark)) {
      List<String> before = targets.collect("read", (k, item) -> item);
      var items = ((SparkSpread<String>) targets).items();
      items.context().env().blockManager().master().removeRdd(items.id(), true);
      var tracker = (MapOutputTrackerMaster) items.context().env().mapOutputTracker();
      tracker.removeOutputsOnExecutor("driver");
      CALLS.set(0);
      assertThat(targets.<String>collect("read", (k, item) -> item)).isEqualTo(before);
      assertThat(CALLS).hasValue(5);
    }
  }

  private static List<String> arrivals(Engine engine) {
    try (Spread<String> targets = shuffled(engine)) {
      return targets.collect("read", (k, item) -> item);
    }
  }

  /** Some pieces span several fragments, and the last target gets none. */
  private static Spread<String> shuffled(Engine engine) {
    try (Spread<Integer> sources = engine.spread("sources", 5, k -> CALLS.incrementAndGet())) {
      return sources.shuffle(
          "move",
          4,
          (source, item) ->
              IntStream.range(0, 12)
                  .mapToObj(n -> new Spread.Piece(n % 3, block(100 * source + n, n * n * 300)))
                  .iterator(),
          SparkEngineTest::describe);
    }
  }

  private static String describe(int target, Iterator<ColumnBlock> pieces) {
    List<String> seen = new ArrayList<>();
    pieces.forEachRemaining(
        piece -> seen.add(piece.id(0) + ":" + piece.dot(0, ramp(piece.entries()))));
    return target + " " + seen;
  }

  private static ColumnBlock block(long id, int entries) {
    return ColumnBlock.of(
        new long[] {id},
        new int[] {0, entries},
        IntStream.range(0, entries).toArray(),
        ramp(entries));
  }

  private static double[] ramp(int length) {
    double[] values = new double[length];
    Arrays.setAll(values, i -> i / 7.0);
    return values;
  }
}
