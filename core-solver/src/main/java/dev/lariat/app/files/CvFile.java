package dev.lariat.app.files;

import dev.lariat.base.storage.Storage;
import java.util.List;

/** {@code cv.csv}: a line a λ, largest first, with what the held-out rows said of it. */
public final class CvFile {
  public static final String NAME = "cv.csv";

  /**
   * The means over the folds and their standard errors. The model file names the metric.
   *
   * @param nonzeros of the model that all rows give at this λ
   */
  public record Line(
      double lambda,
      double loss,
      double lossError,
      double metric,
      double metricError,
      long nonzeros,
      boolean best,
      boolean oneStandardError) {}

  private CvFile() {}

  public static void write(Storage storage, String path, List<Line> lines) {
    RecordFile.write(storage, path, Line.class, lines);
  }

  public static List<Line> read(Storage storage, String path) {
    return RecordFile.read(storage, path, Line.class);
  }
}
