package dev.lariat.data.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.store.Store;
import dev.lariat.data.synthetic.Generator;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.workingset.AutoMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Small versions of the runs of benchmarks/scale: their results, and the entries that they read.
 */
class StreamedFitTest {
  private static final Engine THREADS = new ThreadEngine(2);
  private static final int MOST_SCANS = 8;

  @TempDir Path folder;

  private record Counted(ColumnSource source, AtomicLong scanned, AtomicLong selected)
      implements ColumnSource {
    @Override
    public long columns() {
      return source.columns();
    }

    @Override
    public long entries() {
      return source.entries();
    }

    @Override
    public void forEach(Consumer<ColumnBlock> visitor) {
      source.forEach(visitor.andThen(block -> scanned.addAndGet(block.entries())));
    }

    @Override
    public ColumnBlock select(long[] ids) {
      ColumnBlock block = source.select(ids);
      selected.addAndGet(block.entries());
      return block;
    }
  }

  private record Fit(Solution solution, Coefficients x, long mostBytesReceived) {
    String bits() {
      return solution + Arrays.toString(x.ids()) + Arrays.toString(x.values());
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {10_000, 100_000, 1_000_000})
  void scansAndWhatReachesTheDriverDoNotGrowWithTheColumns(long columns) {
    LassoRecipe recipe = new LassoRecipe(20_000, columns, 10, 500, 1);
    Fit fit = assertSolvedInFewScans(recipe, k -> Loader.share(recipe, k, 2));
    // Four times the support, at 12 bytes an entry and 36 a column.
    assertThat(fit.mostBytesReceived()).isLessThan(4 * 500 * (12 * 10 + 36));
  }

  @Test
  void aStoreOnDiskIsSolvedInFewScans() {
    LassoRecipe recipe = new LassoRecipe(10_000, 200_000, 10, 200, 2);
    var parts = Store.open(THREADS.storage(), generate(recipe, Format.PACKED)).parts();
    assertSolvedInFewScans(recipe, k -> Loader.share(THREADS.storage(), parts, k, 2));
  }

  @Test
  void columnsThatAreNearlyActiveStayOutOfTheSolution() {
    LassoRecipe recipe = new LassoRecipe(5000, 50_000, 20, 100, 3, 0.9999);
    try (Dataset data = Loader.load(THREADS, recipe, InputOptions.DEFAULT, 3)) {
      Fit fit = lasso(data.partitions(), recipe, Settings.DEFAULT.withTolerance(1e-12));
      assertThat(fit.x().ids()).isEqualTo(recipe.solution().ids());
      assertThat(fit.x().values()).containsExactly(recipe.solution().values(), within(1e-6));
    }
  }

  @Test
  void changesFromManyPartitionsTravelSparsely() {
    LassoRecipe recipe = new LassoRecipe(20_000, 20_000, 4, 100, 4);
    try (Dataset data = Loader.load(THREADS, recipe, InputOptions.DEFAULT, 256)) {
      Fit fit = lasso(data.partitions(), recipe, Settings.DEFAULT.withGatherLimit(0));
      assertThat(fit.solution().objective() / recipe.objective()).isCloseTo(1, within(1e-6));
      assertThat(fit.mostBytesReceived()).isLessThan(256 * 8L * recipe.rows() / 50);
    }
  }

  @Test
  void aDenseModelReachesTheDriverAPartitionAtATime() {
    LassoRecipe recipe = new LassoRecipe(500, 16_000, 2, 10, 5);
    Problem ridge =
        new Problem(
            new SquaredLoss(), new Targets(recipe.targets()), PenaltyShape.elasticNet(0), false);
    Settings settings = Settings.DEFAULT.withGatherLimit(0);
    List<Integer> sizes = new ArrayList<>();
    try (Dataset data = Loader.load(THREADS, recipe, InputOptions.DEFAULT, 16);
        Fitter fitter =
            new Fitter(data.partitions(), ridge, settings, new AutoMethod(), Monitor.SILENT)) {
      assertThat(fitter.solve(1).converged()).isTrue();
      fitter.coefficients(part -> sizes.add(part.size()));
    }
    assertThat(sizes).hasSize(16).containsOnly(1000);
  }

  @ParameterizedTest
  @CsvSource({"268435456, false", "0, false", "268435456, true", "0, true"})
  void textStoreAndRecipeGiveTheSameBitsFromMemoryAndFromDisk(
      long gatherLimit, boolean standardize) {
    LassoRecipe recipe = new LassoRecipe(2000, 30_000, 7, 40, 6);
    Problem problem =
        new Problem(
            new SquaredLoss(),
            new Targets(recipe.targets()),
            PenaltyShape.elasticNet(0.9).withStandardize(standardize),
            standardize);
    Settings settings = Settings.DEFAULT.withGatherLimit(gatherLimit);
    List<String> results = new ArrayList<>();
    for (Format format : List.of(Format.LIBSVM, Format.PACKED, Format.RECIPE)) {
      String path = generate(recipe, format);
      for (long memory : new long[] {1L << 28, 1L << 21}) {
        try (Dataset data =
            Loader.load(new ThreadEngine(2, memory), path, InputOptions.DEFAULT, 2)) {
          assertThat(data.resident()).isEqualTo(memory > 1 << 21 && format != Format.RECIPE);
          double lambda = recipe.lambda() * (standardize ? 50 : 1.5);
          Fit fit = fit(data.partitions(), problem, lambda, settings);
          assertThat(fit.x().size()).isPositive();
          results.add(fit.bits());
        }
      }
    }
    assertThat(results).containsOnly(results.get(0));
  }

  private static Fit assertSolvedInFewScans(LassoRecipe recipe, Engine.Task<ColumnSource> source) {
    AtomicLong scanned = new AtomicLong();
    AtomicLong selected = new AtomicLong();
    Engine.Task<ColumnSource> counted = k -> new Counted(source.run(k), scanned, selected);
    try (Partitions partitions =
        THREADS.partitions(THREADS.spread("", 2, counted), recipe.rows())) {
      Fit fit = lasso(partitions, recipe, Settings.DEFAULT);
      double known = recipe.objective();
      assertThat(fit.solution().objective()).isBetween(known * (1 - 1e-13), known * (1 + 1e-6));
      assertThat(fit.solution().gap()).isGreaterThan(fit.solution().objective() - known - 1e-13);
      assertThat(fit.x().ids()).isEqualTo(recipe.solution().ids());
      assertThat(fit.solution().scans()).isBetween(2L, (long) MOST_SCANS);
      assertThat(scanned.get()).isEqualTo(fit.solution().scans() * recipe.entries());
      assertThat(selected.get()).isLessThan(10 * recipe.support() * recipe.columnEntries());
      return fit;
    }
  }

  private String generate(LassoRecipe recipe, Format format) {
    String path = folder.resolve(format.word()).toString();
    try (OutputFolder output = OutputFolder.claim(THREADS.storage(), path, false)) {
      Generator.write(THREADS, recipe, format, output);
    }
    return path + "/data";
  }

  private static Fit lasso(Partitions partitions, LassoRecipe recipe, Settings settings) {
    Targets targets = new Targets(recipe.targets());
    Problem problem = new Problem(new SquaredLoss(), targets, PenaltyShape.elasticNet(1), false);
    return fit(partitions, problem, recipe.lambda(), settings);
  }

  private static Fit fit(Partitions partitions, Problem problem, double lambda, Settings settings) {
    AtomicLong received = new AtomicLong();
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            received.accumulateAndGet(progress.bytesReceived(), Math::max);
          }
        };
    try (Fitter fitter = new Fitter(partitions, problem, settings, new AutoMethod(), monitor)) {
      Solution solution = fitter.solve(lambda);
      assertThat(solution.converged()).isTrue();
      List<Coefficients> parts = new ArrayList<>();
      fitter.coefficients(parts::add);
      return new Fit(solution, Coefficients.join(parts), received.get());
    }
  }
}
