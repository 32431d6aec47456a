package dev.lariat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.app.files.SavedModel;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.LocalStorage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;

/** Runs command lines in this process. In them, "~" stands for a test's own folder. */
record Shell(Path root) {
  /** y = 2x at x = 1 to 4. Without an intercept the lasso gives 2 − λ/7.5, and λmax is 15. */
  static final String LINE = "2 1:1\n4 1:2\n6 1:3\n8 1:4\n";

  record Result(int status, String out, String err) {}

  Result run(String line) {
    return run(line, false);
  }

  Result run(String line, boolean terminal) {
    return run(line, terminal, new ByteArrayOutputStream());
  }

  /** Runs the action in the middle of the command, once its log holds the cue. */
  Result runWhile(String line, String cue, Runnable action) {
    return run(
        line,
        false,
        new ByteArrayOutputStream() {
          private boolean done;

          @Override
          public void flush() {
            if (!done && toString(UTF_8).contains(cue)) {
              done = true;
              action.run();
            }
          }
        });
  }

  private Result run(String line, boolean terminal, ByteArrayOutputStream err) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Console console =
        new Console(
            new PrintStream(out, true, UTF_8), false, new PrintStream(err, true, UTF_8), terminal);
    int status = Main.run(words(line).toArray(String[]::new), console);
    return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  List<String> words(String line) {
    return Arrays.stream(line.split(" ", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.replace("~", root.toString()))
        .toList();
  }

  Result expect(int status, String line) {
    Result result = run(line);
    assertThat(result.status()).as(result.err()).isEqualTo(status);
    assertThat(result.err()).doesNotContain("    at ");
    return result;
  }

  Result succeed(String line) {
    return expect(0, line);
  }

  void write(String name, String text) {
    try {
      Files.writeString(root.resolve(name), text);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Writes 120 rows of 30 correlated features, labelled by a function of a noisy score. */
  void writeRandom(String name, long seed, DoubleFunction<String> label) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < 120; row++) {
      double common = random.nextGaussian();
      double score = random.nextGaussian();
      StringBuilder features = new StringBuilder();
      for (int id = 1; id <= 30; id++) {
        double value = common + random.nextGaussian();
        score += id <= 6 ? (id % 2 == 0 ? value : -value) : 0;
        features.append(' ').append(id).append(':').append(value);
      }
      text.append(label.apply(score)).append(features).append('\n');
    }
    write(name, text.toString());
  }

  List<String> lines(String name) {
    try {
      return Files.readAllLines(root.resolve(name));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** One column of a CSV file without quotes, below its header. */
  List<String> column(String name, String header) {
    List<String> lines = lines(name);
    int position = List.of(lines.get(0).split(",", -1)).indexOf(header);
    return lines.stream().skip(1).map(line -> line.split(",", -1)[position]).toList();
  }

  double[] numbers(String name, String header) {
    return column(name, header).stream().mapToDouble(Double::parseDouble).toArray();
  }

  SavedModel model(String name) {
    return SavedModel.open(new LocalStorage(), root.resolve(name).toString());
  }

  JsonObject fields(String name) {
    return model(name).fields();
  }

  /** By name, or by id where there is none. */
  Map<String, Double> coefficients(String name) {
    Map<String, Double> found = new LinkedHashMap<>();
    model(name).coefficients(line -> found.put(key(line), line.value()));
    return found;
  }

  private static String key(CoefficientsFile.Line line) {
    return line.name().isEmpty() ? Long.toString(line.feature()) : line.name();
  }
}
