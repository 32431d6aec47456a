package dev.lariat.app.files;

import dev.lariat.base.files.CsvReader;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.storage.Storage;
import java.util.ArrayList;
import java.util.List;

/** {@code path.csv}: a line a λ, largest first. */
public final class PathFile {
  public static final String NAME = "path.csv";

  /**
   * One model on the path.
   *
   * @param rounds exchanges since the path began
   * @param seconds since the path began
   * @param model the model's folder, relative to the file's
   */
  public record Line(
      double lambda,
      double objective,
      double gap,
      long nonzeros,
      double intercept,
      boolean converged,
      long rounds,
      double seconds,
      String model) {}

  private static final List<String> HEADER =
      List.of(
          "lambda",
          "objective",
          "gap",
          "nonzeros",
          "intercept",
          "converged",
          "rounds",
          "seconds",
          "model");

  private PathFile() {}

  /** The folder of the model at a position from 0: {@code models/001} for the first. */
  public static String folderOf(int position) {
    String number = Integer.toString(position + 1);
    return "models/" + "0".repeat(Math.max(0, 3 - number.length())) + number;
  }

  public static void write(Storage storage, String path, List<Line> lines) {
    try (CsvWriter out = new CsvWriter(storage, path, HEADER)) {
      for (Line line : lines) {
        out.number(line.lambda())
            .number(line.objective())
            .number(line.gap())
            .count(line.nonzeros())
            .number(line.intercept())
            .text(Boolean.toString(line.converged()))
            .count(line.rounds())
            .number(TraceFile.toMicroseconds(line.seconds()))
            .text(line.model())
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
                    line.number("objective"),
                    line.number("gap"),
                    line.count("nonzeros"),
                    line.number("intercept"),
                    line.text("converged").equalsIgnoreCase("true"),
                    line.count("rounds"),
                    line.number("seconds"),
                    line.text("model"))));
    return lines;
  }
}
