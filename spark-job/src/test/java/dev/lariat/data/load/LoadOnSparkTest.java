package dev.lariat.data.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.synthetic.Generator;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.engine.ClusterPlan;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.workingset.AutoMethod;
import dev.lariat.solve.workingset.GroupPlacement;
import dev.lariat.spark.LocalSpark;
import dev.lariat.spark.SparkEngine;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadOnSparkTest {
  private static final LassoRecipe RECIPE = new LassoRecipe(2000, 20_000, 7, 40, 1);
  private static final long TIGHT = 1 << 21;

  @SuppressWarnings("NullAway.Init")
  private static SparkEngine spark;

  @TempDir Path folder;

  /** Spark, as if its executors were processes of their own with so much memory. */
  private record Limited(long memory, Optional<String> scratch) implements Engine {
    Limited(long memory) {
      this(memory, Optional.of(System.getProperty("java.io.tmpdir")));
    }

    @Override
    public Optional<ClusterPlan> cluster() {
      return Optional.of(new ClusterPlan(2, 2, false, memory, 1, null));
    }

    @Override
    public Storage storage() {
      return spark.storage();
    }

    @Override
    public int cores() {
      return spark.cores();
    }

    @Override
    public <R extends Serializable> List<R> map(String name, int count, Task<R> task) {
      return spark.map(name, count, task);
    }

    @Override
    public <T extends Serializable> Spread<T> spread(String name, int count, Task<T> task) {
      return spark.spread(name, count, task);
    }

    @Override
    public Partitions partitions(Spread<ColumnSource> columns, int rows) {
      return spark.partitions(columns, rows);
    }

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() {
    spark = LocalSpark.start("local[2]", "spark.lariat.byReference", "false");
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @ParameterizedTest
  @CsvSource({"LIBSVM, true", "LIBSVM, false", "PACKED, true", "PACKED, false", "RECIPE, false"})
  void sparkGivesTheBitsOfThreadsFromMemoryAndFromDisk(Format format, boolean resident) {
    String path = generate(format);
    Engine engine = resident ? spark : new Limited(TIGHT);
    try (Dataset onSpark = Loader.load(engine, path, InputOptions.DEFAULT, 3);
        Dataset onThreads = Loader.load(new ThreadEngine(2), path, InputOptions.DEFAULT, 3)) {
      assertThat(onSpark.resident()).isEqualTo(resident);
      assertThat(onSpark.fingerprint()).isEqualTo(onThreads.fingerprint());
      assertThat(onSpark.present(new long[] {0, 5, 20_000, 20_001})).containsExactly(5, 20_000);
      assertThat(fit(onSpark)).isEqualTo(fit(onThreads));
    }
  }

  @Test
  void sparkPacksTheBytesThatThreadsPackAndNamesADamagedPart() throws IOException {
    String text = generate(Format.LIBSVM);
    Path onSpark = pack(spark, text, "spark");
    Path onThreads = pack(new ThreadEngine(2), text, "threads");
    assertThat(onSpark.resolve("store.json"))
        .hasSameBinaryContentAs(onThreads.resolve("store.json"));

    Path part = onSpark.resolve("part-00000.columns");
    byte[] bytes = Files.readAllBytes(part);
    bytes[bytes.length / 2] ^= 1;
    Files.write(part, bytes);
    try (Dataset data =
        Loader.load(new Limited(TIGHT), onSpark.toString(), InputOptions.DEFAULT, 1)) {
      assertThatThrownBy(() -> fit(data))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(part.toString(), "damaged");
    }
  }

  @Test
  void withoutASharedFolderDataBeyondTheHeapGoesThroughTheShuffle() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    List<String> lines = Files.readAllLines(Path.of(generate(Format.LIBSVM)));
    for (int k = 0; k < 8; k++) {
      Files.write(parts.resolve("part-" + k), lines.subList(250 * k, 250 * (k + 1)));
    }
    Engine engine = new Limited(TIGHT, Optional.empty());
    try (Dataset onSpark = Loader.load(engine, parts.toString(), InputOptions.DEFAULT, 8);
        Dataset onThreads =
            Loader.load(new ThreadEngine(2), parts.toString(), InputOptions.DEFAULT, 8)) {
      assertThat(onSpark.description()).contains("Spark keeps on disk");
      assertThat(fit(onSpark)).isEqualTo(fit(onThreads));
    }
    assertThatThrownBy(() -> Loader.load(engine, parts.toString(), InputOptions.DEFAULT, 1))
        .isInstanceOf(ResourceException.class)
        .hasMessageContainingAll("--partitions", "spark.lariat.scratch");
  }

  @Test
  void filesInANamedScratchFolderArePrivateAndRemoved() throws IOException {
    Path scratch = folder.resolve("scratch");
    Engine engine = new Limited(TIGHT, Optional.of(scratch.toString()));
    try (Dataset data = Loader.load(engine, generate(Format.LIBSVM), InputOptions.DEFAULT, 3);
        Stream<Path> made = Files.list(scratch)) {
      assertThat(data.resident()).isFalse();
      List<Path> folders = made.toList();
      assertThat(folders).hasSize(1);
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folders.get(0))))
          .isEqualTo("rwx------");
    }
    assertThat(scratch).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"LIBSVM, true", "PACKED, true", "PACKED, false"})
  void scatteredGroupsBeyondTheHeapGiveTheBitsOfThreads(Format format, boolean sharedFolder) {
    String path = generate(format);
    Path scratch = folder.resolve("scratch");
    Engine engine = new Limited(TIGHT, Optional.of(scratch.toString()).filter(any -> sharedFolder));
    int partitions = sharedFolder ? 2 : 3;
    try (Dataset onSpark = Loader.load(engine, path, InputOptions.DEFAULT, partitions);
        Dataset onThreads =
            Loader.load(new ThreadEngine(2), path, InputOptions.DEFAULT, partitions)) {
      assertThat(fitGroups(onSpark)).isEqualTo(fitGroups(onThreads));
      assertThat(onSpark.description().contains("sorted into files")).isEqualTo(sharedFolder);
    }
    if (sharedFolder) {
      assertThat(scratch).isEmptyDirectory();
    }
  }

  @Test
  void withoutASharedFolderAPartitionOfScatteredGroupsMustFitAnExecutor() {
    Engine engine = new Limited(TIGHT, Optional.empty());
    try (Dataset data = Loader.load(engine, generate(Format.PACKED), InputOptions.DEFAULT, 1)) {
      assertThatThrownBy(() -> fitGroups(data))
          .isInstanceOf(ResourceException.class)
          .hasMessageContainingAll("--partitions 3", "spark.lariat.scratch");
    }
  }

  private Path pack(Engine engine, String input, String name) {
    Path store = folder.resolve(name);
    try (OutputFolder output = OutputFolder.claim(engine.storage(), store.toString(), false)) {
      new Packer(engine, output).pack(input, InputOptions.DEFAULT);
    }
    return store;
  }

  private String generate(Format format) {
    try (OutputFolder output = OutputFolder.claim(spark.storage(), folder + "/made", false)) {
      Generator.write(spark, RECIPE, format, output);
      return output.target() + "/data";
    }
  }

  private static List<Object> fit(Dataset data) {
    SquaredLoss loss = new SquaredLoss();
    Problem lasso =
        new Problem(loss, data.labels().regression(loss), PenaltyShape.elasticNet(1), false);
    try (Fitter fitter =
        new Fitter(data.partitions(), lasso, Settings.DEFAULT, new AutoMethod(), Monitor.SILENT)) {
      Solution solution = fitter.solve(RECIPE.lambda());
      assertThat(solution.objective() / RECIPE.objective()).isCloseTo(1, within(1e-6));
      return bits(fitter, solution);
    }
  }

  private static List<Object> fitGroups(Dataset data) {
    long[] ids = LongStream.rangeClosed(1, 18_000).toArray();
    FeatureGroups groups =
        new FeatureGroups(ids, Arrays.stream(ids).mapToInt(id -> (int) id % 4000).toArray());
    SquaredLoss loss = new SquaredLoss();
    PenaltyShape shape = PenaltyShape.elasticNet(1).withGroups(groups, 0.8);
    Problem problem = new Problem(loss, data.labels().regression(loss), shape, false);
    Partitions placed = GroupPlacement.forAllFits(data, groups);
    try (Fitter fitter =
        new Fitter(placed, problem, Settings.DEFAULT, new AutoMethod(), Monitor.SILENT)) {
      Solution solution = fitter.solve(fitter.lambdaMax() / 2);
      assertThat(solution.converged()).isTrue();
      return bits(fitter, solution);
    }
  }

  private static List<Object> bits(Fitter fitter, Solution solution) {
    List<Object> result = new ArrayList<>(List.of(solution));
    fitter.coefficients(
        part -> result.add(Arrays.toString(part.ids()) + Arrays.toString(part.values())));
    return result;
  }
}
