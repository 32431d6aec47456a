package dev.lariat.app.files;

import dev.lariat.base.files.CsvReader;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.storage.Storage;
import java.util.ArrayList;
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

  private static final List<String> HEADER =
      List.of(
          "lambda",
          "loss",
          "lossError",
          "metric",
          "metricError",
          "nonzeros",
          "best",
          "oneStandardError");

  private CvFile() {}

  public static void write(Storage storage, String path, List<Line> lines) {
    try (CsvWriter out = new CsvWriter(storage, path, HEADER)) {
      for (Line line : lines) {
        out.number(line.lambda())
            .number(line.loss())
            .number(line.lossError())
            .number(line.metric())
            .number(line.metricError())
            .count(line.nonzeros())
            .text(Boolean.toString(line.best()))
            .text(Boolean.toString(line.oneStandardError()))
            .endLine();
      }
    }
  }

  public static List<Line> read(Storage storage, String path) {
    List<Line> lines = new ArrayList<>();
    CsvReader.forEachLine(
        storage,
        path,
        line ->
            lines.add(
                new Line(
                    line.number("lambda"),
                    line.number("loss"),
                    line.number("lossError"),
                    line.number("metric"),
                    line.number("metricError"),
                    line.count("nonzeros"),
                    line.text("best").equalsIgnoreCase("true"),
                    line.text("oneStandardError").equalsIgnoreCase("true"))));
    return lines;
  }
}
