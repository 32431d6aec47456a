package dev.lariat.app.files;

import dev.lariat.base.files.CsvReader;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Progress;
import java.util.List;
import java.util.function.Consumer;

/** {@code trace.csv}: a line a round. */
public final class TraceFile implements AutoCloseable {
  public static final String NAME = "trace.csv";

  private static final List<String> HEADER =
      List.of(
          "round",
          "seconds",
          "objective",
          "gap",
          "nonzeros",
          "phase",
          "lambda",
          "workingSet",
          "bytesSent",
          "bytesReceived",
          "slowestSeconds",
          "driverSeconds");

  private final CsvWriter out;

  public TraceFile(Storage storage, String path) {
    this.out = new CsvWriter(storage, path, HEADER);
  }

  public void write(Progress round) {
    out.count(round.round())
        .number(toMicroseconds(round.seconds()))
        .number(round.objective())
        .number(round.gap())
        .count(round.nonzeros())
        .text(round.phase())
        .number(round.lambda())
        .count(round.workingSet())
        .count(round.bytesSent())
        .count(round.bytesReceived())
        .number(toMicroseconds(round.slowestSeconds()))
        .number(toMicroseconds(round.driverSeconds()))
        .endLine();
  }

  @Override
  public void close() {
    out.close();
  }

  public static void read(Storage storage, String path, Consumer<Progress> visitor) {
    CsvReader.forEachLine(
        storage,
        path,
        line ->
            visitor.accept(
                new Progress(
                    line.count("round"),
                    line.text("phase"),
                    line.number("seconds"),
                    line.number("lambda"),
                    line.number("objective"),
                    line.number("gap"),
                    line.count("nonzeros"),
                    line.count("workingSet"),
                    line.count("bytesSent"),
                    line.count("bytesReceived"),
                    line.number("slowestSeconds"),
                    line.number("driverSeconds"))));
  }

  static double toMicroseconds(double seconds) {
    return Math.rint(seconds * 1e6) / 1e6;
  }
}
