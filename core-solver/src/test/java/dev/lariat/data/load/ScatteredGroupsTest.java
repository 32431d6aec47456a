package dev.lariat.data.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Curve;
import dev.lariat.app.Outcome;
import dev.lariat.app.Recording;
import dev.lariat.app.Source;
import dev.lariat.app.Training;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.Clock;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.synthetic.Generator;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Solution;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first so many features form groups of five, whose members lie far apart. */
class ScatteredGroupsTest {
  /** Two partitions get three bundles each. */
  private static final LassoRecipe RECIPE = new LassoRecipe(1000, 20_000, 15, 20, 1);

  private static final int SIZE = 5;
  private static final Engine ROOMY = new ThreadEngine(2, 1 << 28);

  /** Its heap is just over half of what the columns take. */
  private static final Engine TIGHT = new ThreadEngine(2, 1 << 21);

  private static final Job FIT =
      Job.DEFAULT.with(Options.LAMBDA_RATIO, 0.4).with(Options.TOLERANCE, 1e-12);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"20000, 1, 1g", "17000, 0.5, 0", "2000, 1, 0", "2000, 0.5, 1g"})
  void permutingTheColumnsIntoRunsPermutesTheSolution(int listed, double ratio, String limit) {
    Job job = FIT.with(Options.GROUP_RATIO, ratio).with(Options.GATHER_LIMIT, limit);
    int count = listed / SIZE;
    LongUnaryOperator place =
        id -> id > listed ? id : (id - 1) % count * SIZE + (id - 1) / count + 1;
    Recording inRuns;
    try (Dataset data = permuted(place)) {
      inRuns = run(ROOMY, data, grouped(job, listed, id -> (id - 1) / SIZE));
    }

    Recording found = scattered(TIGHT, generate(Format.RECIPE), job, listed);

    Coefficients x = coefficients(found, 0);
    Coefficients moved =
        Coefficients.sorted(Arrays.stream(x.ids()).map(place).toArray(), x.values());
    assertThat(x.ids()[0]).isLessThan(listed);
    assertThat(moved.ids()).isEqualTo(coefficients(inRuns, 0).ids());
    assertThat(moved.values()).containsExactly(coefficients(inRuns, 0).values(), within(1e-5));
    Solution solution = found.outcome().path().get(0).solution();
    double optimum = inRuns.outcome().path().get(0).solution().objective();
    assertThat(solution.objective() / optimum).isCloseTo(1, within(1e-11));
    assertThat(solution.objective() - solution.gap()).isLessThanOrEqualTo(optimum * (1 + 1e-14));
  }

  @ParameterizedTest
  @CsvSource({"FIT, RECIPE, 2000", "PATH, LIBSVM, 20000", "CV, PACKED, 17000"})
  void filesGiveTheBitsOfMemory(Job.Command command, Format format, int listed) {
    Job job =
        FIT.with(Options.TOLERANCE, null)
            .with(Options.STANDARDIZE, true)
            .with(Options.LAMBDAS, 3)
            .with(Options.MIN_RATIO, 0.7)
            .with(Options.FOLDS, 2)
            .as(command);
    String path = generate(format);

    assertThat(bits(scattered(TIGHT, path, job, listed)))
        .isEqualTo(bits(scattered(ROOMY, path, job, listed)));
  }

  private static Recording scattered(Engine engine, String path, Job job, int listed) {
    try (Dataset data = Loader.load(engine, path, InputOptions.DEFAULT, 2)) {
      Recording run = run(engine, data, grouped(job, listed, id -> (id - 1) % (listed / SIZE)));
      assertThat(data.description().contains("sorted into files")).isEqualTo(engine == TIGHT);
      return run;
    }
  }

  private static Job grouped(Job job, int listed, LongUnaryOperator groupOf) {
    long[] ids = LongStream.rangeClosed(1, listed).toArray();
    int[] numbers = Arrays.stream(ids).map(groupOf).mapToInt(Math::toIntExact).toArray();
    return job.with(PenaltyShape.elasticNet(1).withGroups(new FeatureGroups(ids, numbers), 1));
  }

  private static Recording run(Engine engine, Dataset data, Job job) {
    Source source =
        new Source(engine, data, "", InputOptions::builder, new JsonObject(), 2, new Clock());
    Recording run = new Recording(job, source, Training.Extras.NONE, () -> false);
    assertThat(run.outcome().misses()).isEmpty();
    return run;
  }

  private static Dataset permuted(LongUnaryOperator place) {
    try (Dataset data = Loader.load(ROOMY, RECIPE, InputOptions.DEFAULT, 1)) {
      HeldData held = HeldData.of(data);
      ColumnBlock all = held.columns();
      List<ColumnBlock> columns = new ArrayList<>();
      for (int j = 0; j < all.columns(); j++) {
        int[] rows = new int[all.size(j)];
        double[] values = new double[rows.length];
        all.read(all.start(j), rows.length, rows, values, 0);
        long[] id = {place.applyAsLong(all.id(j))};
        columns.add(ColumnBlock.of(id, new int[] {0, rows.length}, rows, values));
      }
      return new HeldData(ColumnBlock.merge(columns), held.labels(), held.names(), List.of())
          .load(ROOMY, 2);
    }
  }

  private static Coefficients coefficients(Recording run, int point) {
    return run.model(point).outputs().get(0).coefficients();
  }

  private static List<Object> bits(Recording run) {
    Outcome outcome = run.outcome();
    List<Object> all = new ArrayList<>(outcome.curve().map(Curve::points).orElse(List.of()));
    for (int point = 0; point < outcome.path().size(); point++) {
      Coefficients x = coefficients(run, point);
      all.add(outcome.path().get(point).solution());
      all.add(Arrays.toString(x.ids()) + Arrays.toString(x.values()));
    }
    return all;
  }

  private String generate(Format format) {
    String path = folder.resolve(format.word()).toString();
    try (OutputFolder output = OutputFolder.claim(ROOMY.storage(), path, false)) {
      Generator.write(ROOMY, RECIPE, format, output);
    }
    return path + "/data";
  }
}
