package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.engine.ThreadEngine;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameRowFitsTest {
  @ParameterizedTest
  @CsvSource({"true, 1g", "false, 1g", "false, 0"})
  void threadsAndSparkFitTheSameBitsHoweverSumsTravel(String byReference, String directBytes) {
    Set<String> phases = new HashSet<>();
    String onThreads = RowFit.on(new ThreadEngine(1), line -> phases.add(line.phase()));
    assertThat(onThreads).contains("CONVERGED");
    assertThat(phases).contains("shard", "scan", "gap", "families", "cluster", "gram", "rows");
    try (SparkEngine spark =
        LocalSpark.start(
            "local[2]", Transport.BY_REFERENCE, byReference, Transport.DIRECT_BYTES, directBytes)) {
      assertThat(RowFit.on(spark, line -> {})).isEqualTo(onThreads);
      assertThat(spark.context().getPersistentRDDs().size()).isZero();
    }
  }
}
