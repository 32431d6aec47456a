package dev.lariat.cli;

import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.data.read.FeatureNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes the coefficients of all models of a run. Finding names may mean reading a large file, so
 * coefficients wait until there are a million of them, whether of one model or of a hundred, and
 * get their names together.
 */
final class CoefficientWriter implements AutoCloseable {
  private static final int BATCH = 1 << 20;

  private final OutputFolder output;
  private final @Nullable Function<long[], FeatureNames> lookup;
  private final List<Runnable> waiting = new ArrayList<>();
  private final Map<String, List<CoefficientsFile.Line>> largest = new HashMap<>();
  private long[] waitingIds = new long[0];
  private long waitingValues;
  private FeatureNames names = FeatureNames.NONE;
  private @Nullable CoefficientsFile file;
  private @Nullable CsvWriter allClasses;

  /** The lookup finds the names of ascending ids. It is null where features have no names. */
  CoefficientWriter(OutputFolder output, @Nullable Function<long[], FeatureNames> lookup) {
    this.output = output;
    this.lookup = lookup;
  }

  /**
   * Takes one model's coefficients, and returns the number of its non-zeros.
   *
   * @param folder within the output: empty, or with a closing slash
   * @param className if given, they also go into the top folder's table of all classes
   */
  long add(String folder, Consumer<Consumer<Coefficients>> parts, @Nullable String className) {
    long[] count = {0};
    String path = output.file(folder + CoefficientsFile.NAME);
    waiting.add(
        () ->
            file =
                new CoefficientsFile(output.storage(), path, lookup == null ? null : this::name));
    parts.accept(
        whole -> {
          Coefficients part = whole.withoutZeros();
          count[0] += part.size();
          waiting.add(() -> write(part, className));
          waitingValues += part.size();
          waitingIds = lookup == null ? waitingIds : SortedIds.union(waitingIds, part.ids());
          if (waitingValues >= BATCH) {
            flush();
          }
        });
    waiting.add(
        () -> {
          try (CoefficientsFile done = Objects.requireNonNull(file)) {
            file = null;
            largest.put(folder, done.largest());
          }
        });
    return count[0];
  }

  /** Starts the table of all classes' coefficients. */
  void beginAllClasses() {
    allClasses =
        new CsvWriter(
            output.storage(),
            output.file(CoefficientsFile.NAME),
            lookup == null
                ? List.of("class", "feature", "coefficient")
                : List.of("class", "feature", "name", "coefficient"));
  }

  void flush() {
    if (lookup != null && waitingIds.length > 0) {
      names = lookup.apply(waitingIds);
    }
    waiting.forEach(Runnable::run);
    waiting.clear();
    waitingIds = new long[0];
    waitingValues = 0;
  }

  /** The largest coefficients of a model that has been flushed. */
  List<CoefficientsFile.Line> largest(String folder) {
    return largest.getOrDefault(folder, List.of());
  }

  @Override
  public void close() {
    try (CoefficientsFile unusedOpen = file;
        CsvWriter unusedTable = allClasses) {
      file = null;
      allClasses = null;
    }
  }

  private void write(Coefficients part, @Nullable String className) {
    Objects.requireNonNull(file).write(part);
    if (className == null || allClasses == null) {
      return;
    }
    for (int k = 0; k < part.size(); k++) {
      allClasses.text(className).count(part.ids()[k]);
      if (lookup != null) {
        allClasses.text(name(part.ids()[k]));
      }
      allClasses.number(part.values()[k]).endLine();
    }
  }

  private String name(long id) {
    return Objects.requireNonNullElse(names.name(id), "");
  }
}
