package dev.lariat.base.files;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** {@code coefficients.csv}: the non-zero coefficients, written and read a part at a time. */
public final class CoefficientsFile implements AutoCloseable {
  public static final String NAME = "coefficients.csv";

  /** One coefficient. The name is empty where the feature has none. */
  public record Line(long feature, String name, double value) {}

  private static final int LARGEST = 10;
  private static final Comparator<Line> BY_SIZE =
      Comparator.comparingDouble((Line line) -> Math.abs(line.value()))
          .thenComparingLong(line -> -line.feature());

  private final CsvWriter out;
  private final @Nullable LongFunction<String> names;
  private final PriorityQueue<Line> largest = new PriorityQueue<>(BY_SIZE);
  private long count;

  /** Begins a file. It has a column of names if {@code names} is given. */
  public CoefficientsFile(Storage storage, String path, @Nullable LongFunction<String> names) {
    this.names = names;
    this.out =
        new CsvWriter(
            storage,
            path,
            names == null
                ? List.of("feature", "coefficient")
                : List.of("feature", "name", "coefficient"));
  }

  /** Appends the part's non-zeros. */
  public void write(Coefficients part) {
    for (int k = 0; k < part.size(); k++) {
      long id = part.ids()[k];
      double value = part.values()[k];
      if (value == 0) {
        continue;
      }
      String name = names == null ? "" : names.apply(id);
      out.count(id);
      if (names != null) {
        out.text(name);
      }
      out.number(value).endLine();
      count++;
      if (largest.size() < LARGEST || Math.abs(value) >= Math.abs(largest.element().value())) {
        largest.add(new Line(id, name, value));
        if (largest.size() > LARGEST) {
          largest.remove();
        }
      }
    }
  }

  /** How many lines have been written. */
  public long count() {
    return count;
  }

  /** The ten of them that are largest in size, the largest first. */
  public List<Line> largest() {
    List<Line> sorted = new ArrayList<>(largest);
    sorted.sort(BY_SIZE.reversed());
    return sorted;
  }

  @Override
  public void close() {
    out.close();
  }

  /** Streams a file's lines and returns their number. */
  public static long read(Storage storage, String path, Consumer<Line> visitor) {
    long[] count = {0};
    CsvReader.forEachLine(
        storage,
        path,
        line -> {
          long feature = line.count("feature");
          double value = line.number("coefficient");
          if (feature < 0 || !Double.isFinite(value)) {
            throw line.damaged("the feature is negative, or the coefficient is not finite");
          }
          visitor.accept(new Line(feature, line.has("name") ? line.text("name") : "", value));
          count[0]++;
        });
    return count[0];
  }
}
