package dev.lariat.app.files;

import dev.lariat.base.storage.Storage;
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
      String model) {
    public Line {
      seconds = TraceFile.toMicroseconds(seconds);
    }
  }

  private PathFile() {}

  /** The folder of the model at a position from 0: {@code models/001} for the first. */
  public static String folderOf(int position) {
    String number = Integer.toString(position + 1);
    return "models/" + "0".repeat(Math.max(0, 3 - number.length())) + number;
  }

  public static void write(Storage storage, String path, List<Line> lines) {
    RecordFile.write(storage, path, Line.class, lines);
  }

  public static List<Line> read(Storage storage, String path) {
    return RecordFile.read(storage, path, Line.class);
  }
}
