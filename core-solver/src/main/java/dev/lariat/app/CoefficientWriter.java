package dev.lariat.app;

import dev.lariat.base.files.CoefficientsFile;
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

  /** The lookup finds the names of ascending ids. It is null where features have no names. */
  CoefficientWriter(OutputFolder output, @Nullable Function<long[], FeatureNames> lookup) {
    this.output = output;
    this.lookup = lookup;
  }

  /** Takes one model's coefficients, for a folder that is empty or has a closing slash. */
  void add(String folder, Consumer<Consumer<Coefficients>> parts) {
    String path = output.file(folder + CoefficientsFile.NAME);
    waiting.add(
        () ->
            file =
                new CoefficientsFile(output.storage(), path, lookup == null ? null : this::name));
    parts.accept(
        whole -> {
          Coefficients part = whole.withoutZeros();

          waiting.add(() -> Objects.requireNonNull(file).write(part));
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
    try (CoefficientsFile unusedOpen = file) {
      file = null;
    }
  }

  private String name(long id) {
    return Objects.requireNonNullElse(names.name(id), "");
  }
}
