package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamedGroupsTest {
  /** Blocks of a few columns that are not resident. */
  private record Pieces(ColumnBlock all, int width) implements ColumnSource {
    @Override
    public long columns() {
      return all.columns();
    }

    @Override
    public long entries() {
      return all.entries();
    }

    @Override
    public void forEach(Consumer<ColumnBlock> visitor) {
      for (int first = 0; first < all.columns(); first += width) {
        visitor.accept(
            all.select(IntStream.range(first, Math.min(all.columns(), first + width)).toArray()));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void groupsCutByAnyBlocksAndPartitionsStreamToTheOptimum(long seed) {
    Random random = new Random(Seeds.mix(seed));
    int width = 30;
    double[][] rows = RandomProblem.matrix(random, 50, width);
    long[] listed = LongStream.range(0, width).filter(id -> random.nextInt(6) > 0).toArray();
    int[] numbers = new int[listed.length];
    Arrays.setAll(numbers, k -> k == 0 ? 0 : numbers[k - 1] + (random.nextInt(5) == 0 ? 1 : 0));
    PenaltyShape shape =
        PenaltyShape.elasticNet(1).withGroups(new FeatureGroups(listed, numbers), 0.7);
    Problem problem =
        new Problem(
            new SquaredLoss(),
            new Targets(RandomProblem.labels(random, rows, new SquaredLoss())),
            shape,
            true);
    RandomProblem data = new RandomProblem(rows, problem, 0.05);
    ColumnBlock all = RandomProblem.columns(rows);
    int[] cuts =
        IntStream.concat(IntStream.of(0, width), random.ints(8, 0, width)).sorted().toArray();
    List<Pieces> sources =
        IntStream.range(1, cuts.length)
            .mapToObj(
                k ->
                    new Pieces(
                        all.select(IntStream.range(cuts[k - 1], cuts[k]).toArray()),
                        1 + random.nextInt(4)))
            .toList();
    Partitions partitions = new ThreadPartitions(sources, rows.length, Workers.SERIAL);
    Settings settings = Settings.DEFAULT.withTolerance(1e-10).withGatherLimit(seed % 2 * 1_000_000);

    assertThat(StreamedGroups.of(partitions, shape.groups())).isPresent();
    try (Fitter fitter =
        new Fitter(partitions, problem, settings, new AutoMethod(), Monitor.SILENT)) {
      Solution solution = data.solve(fitter, data.lambda()).solution();
      assertThat(solution.converged()).isTrue();
      assertThat(solution.objective()).isCloseTo(new Reference(data).optimum(), within(1e-9));
    }
  }

  @Test
  void groupsThatInterleaveAreNotInRuns() {
    assertThat(new FeatureGroups(new long[] {1, 2, 3}, new int[] {0, 1, 0}).inRuns()).isFalse();
    assertThat(new FeatureGroups(new long[] {1, 2, 9}, new int[] {1, 0, 0}).inRuns()).isTrue();
  }
}
