package dev.lariat.data.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.load.RandomRows;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.InputOptions;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorTest {
  /** So little memory that several tasks write the text. */
  private static final Engine WRITER = new ThreadEngine(2, 1 << 20);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "300, 2000, 7, 30, 0.9", "5000, 400, 50, 400, 0.9", "40, 3000, 40, 5, 0.999",
    "200, 1000, 1, 10, 0.5", "1, 1, 1, 1, 0.9", "1001, 20000, 3, 77, 0.1"
  })
  void theWrittenSolutionMeetsTheOptimalityConditionsOfTheWrittenText(
      int rows, long columns, int entries, long support, double closeness) throws IOException {
    Path out = write(new LassoRecipe(rows, columns, entries, support, 7, closeness), Format.LIBSVM);
    JsonObject optimum = Json.read(WRITER.storage(), out + "/optimum.json");
    double lambda = optimum.number("lambda");
    Map<String, Double> x = new HashMap<>();
    for (String line : Files.readString(out.resolve("optimum.csv")).lines().skip(1).toList()) {
      x.put(line.split(",", -1)[0], Double.parseDouble(line.split(",", -1)[1]));
    }
    List<String> lines = Files.readAllLines(out.resolve("data"));
    Map<String, Double> gradient = new HashMap<>();
    double objective = lambda * x.values().stream().mapToDouble(Math::abs).sum();
    for (String line : lines) {
      String[] words = line.split("[ :]", -1);
      double residual = -Double.parseDouble(words[0]);
      for (int k = 1; k < words.length; k += 2) {
        residual += Double.parseDouble(words[k + 1]) * x.getOrDefault(words[k], 0.0);
      }
      for (int k = 1; k < words.length; k += 2) {
        gradient.merge(words[k], Double.parseDouble(words[k + 1]) * residual / rows, Double::sum);
      }
      objective += residual * residual / (2.0 * rows);
    }

    assertThat(lines).hasSize(rows);
    assertThat(gradient).hasSize((int) columns);
    assertThat((long) x.size()).isEqualTo(support).isEqualTo(optimum.count("nonzeros"));
    assertThat(optimum.number("objective")).isCloseTo(objective, within(1e-12));
    x.forEach(
        (id, value) ->
            assertThat(gradient.remove(id))
                .isCloseTo(-lambda * Math.signum(value), within(1e-11 * lambda)));
    if (support < columns) {
      double nearest = gradient.values().stream().mapToDouble(Math::abs).max().orElseThrow();
      assertThat(nearest / lambda).isBetween(0.98 * closeness, closeness + 1e-11);
    }
  }

  @ParameterizedTest
  @CsvSource({"300, 5000, 7, 30, 3", "17, 9, 17, 9, 12"})
  void textStoreAndRecipeAreTheSameProblem(
      int rows, long columns, int entries, long support, int count) {
    List<Object> problems = new ArrayList<>();
    for (Format format : List.of(Format.LIBSVM, Format.PACKED, Format.RECIPE)) {
      Path out = write(new LassoRecipe(rows, columns, entries, support, 1), format);
      problems.add(load(out.resolve("data"), count));
    }
    assertThat(problems.stream().distinct().count()).isEqualTo(1);
  }

  @Test
  void aRecipeOfVersion1StillMakesTheTextThatItMadeThen() throws URISyntaxException {
    Path kept = Path.of(Objects.requireNonNull(getClass().getResource("version-1")).toURI());
    assertThat(load(kept.resolve("recipe.json"), 1)).isEqualTo(load(kept.resolve("rows.svm"), 1));
  }

  @Test
  void aColumnBeyondTwoToThe32IsTheSameSelectedAndStreamed() {
    LassoRecipe recipe = new LassoRecipe(1000, 1L << 40, 20, 100, 1);
    long active = recipe.solution().ids()[99];
    List<ColumnBlock> blocks = new ArrayList<>();
    recipe.source(active - 1000, active + 1000).forEach(block -> blocks.add(block.copy()));
    ColumnBlock streamed = ColumnBlock.merge(blocks);

    assertThat(RandomRows.columns(recipe.source(0, 1L << 40).select(streamed.ids())))
        .isEqualTo(RandomRows.columns(streamed));
    assertThat(Math.abs(streamed.dot(streamed.positionOf(active), recipe.residual())) / 1000)
        .isCloseTo(recipe.lambda(), within(1e-16));
  }

  @Test
  void scalingLeavesColumnsOfComparableLength() {
    ColumnBlock block = new LassoRecipe(10_000, 10_000, 20, 1000, 1).source(0, 10_000).whole();
    double[] ones = new double[10_000];
    Arrays.fill(ones, 1);
    var squares =
        IntStream.range(0, 10_000).mapToDouble(j -> block.squaredNorm(j, ones)).summaryStatistics();
    // A product of 4 deviations is shrunk to at least 0.45, and unscaled norms differ by about 2.
    assertThat(Math.sqrt(squares.getMax() / squares.getMin())).isLessThan(20);
  }

  @Test
  void anImpossibleOrNewerRecipeIsRefused() throws IOException {
    assertThatThrownBy(() -> new LassoRecipe(10, 100, 11, 5, 1))
        .isInstanceOf(WrongCallException.class)
        .hasMessageContaining("--column-entries");
    Path file = write(new LassoRecipe(10, 100, 3, 5, 1), Format.RECIPE).resolve("data");
    String text = Files.readString(file);
    for (var fault :
        Map.of(
                "support must be", text.replace("\"support\": 5", "\"support\": 11"),
                "format version 2", text.replace("Recipe\": 1", "Recipe\": 2"),
                "not valid JSON", text.substring(0, 60))
            .entrySet()) {
      Files.writeString(file, fault.getValue());
      assertThatThrownBy(() -> load(file, 1))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(file.toString(), fault.getKey());
    }
  }

  private Path write(LassoRecipe recipe, Format format) {
    Path out = folder.resolve(format.word());
    try (OutputFolder output = OutputFolder.claim(WRITER.storage(), out.toString(), false)) {
      Generator.write(WRITER, recipe, format, output);
    }
    assertThat(out.toFile().list()).containsOnly(".lariat", "data", "optimum.json", "optimum.csv");
    return out;
  }

  private static List<Object> load(Path path, int count) {
    try (Dataset data =
        Loader.load(new ThreadEngine(2), path.toString(), InputOptions.DEFAULT, count)) {
      return List.of(
          RandomRows.columns(data.partitions()),
          IntStream.range(0, data.rows()).mapToObj(data.labels()::number).toList());
    }
  }
}
