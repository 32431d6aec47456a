package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.app.files.SavedModel;
import dev.lariat.app.report.Report;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.OutputFile;
import dev.lariat.engine.Engine;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lariat report}. */
@Command(
    name = "report",
    description =
        "Write one HTML page about a fit, a path or a cross-validation: the verdict, the gap, the"
            + " time and the coefficients. The page needs no network and no other file.",
    footer = {
      "%nExamples:",
      "  lariat report model",
      "  lariat report hdfs:///models/today --output today.html"
    })
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "A folder that fit, path or cv wrote.")
  String folder = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The page to write or replace (default: DIR/report.html).")
  @Nullable String output;

  @Override
  int run() {
    // The page replaces any file of its name, which must never be one of the model's own.
    require(
        output == null || output.matches("(?is).*\\.html?") || !OutputOptions.holds(folder, output),
        "inside the model's folder, the name after --output must end in .html");
    try (Engine engine = new EngineOptions().open(console(), folder, output)) {
      SavedModel model = SavedModel.open(engine.storage(), folder);
      byte[] page = Report.html(model).getBytes(UTF_8);
      String path = output == null ? model.folder() + "/" + Report.NAME : output;
      try (OutputFile file = OutputFile.claim(engine.storage(), path)) {
        try (OutputStream out = engine.storage().create(file.draft())) {
          out.write(page);
        } catch (IOException failure) {
          throw Failures.writing(path, failure);
        }
        file.publish();
      }
      console().result("Wrote " + path);
    }
    return Status.DONE;
  }
}
