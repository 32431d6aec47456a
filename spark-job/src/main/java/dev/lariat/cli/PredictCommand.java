package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.app.model.Evaluation;
import dev.lariat.app.model.Model;
import dev.lariat.app.predict.Predictions;
import dev.lariat.app.predict.Scoring;
import dev.lariat.app.predict.Tallies;
import dev.lariat.base.Text;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.OutputFile;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.store.Scratch;
import dev.lariat.engine.Engine;
import dev.lariat.objective.loss.Metric;
import java.io.File;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lariat predict}. */
@Command(
    customSynopsis = "lariat predict INPUT --model DIR --output FILE [options]",
    description = "Scores rows with a model, and measures its quality where they have labels.",
    footer = {
      "",
      "Examples:",
      "  lariat predict test.svm --model model --output predictions.csv",
      "  lariat predict new-houses.csv --model model --keep id --output - > prices.csv",
      "  lariat predict test.svm --model path --point 42 --output predictions.csv"
    })
final class PredictCommand extends Subcommand {
  @Option(
      names = "--model",
      paramLabel = "DIR",
      required = true,
      description = "The folder that fit, cv or path wrote.")
  String model = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "The CSV file to write, with a line a row; - for standard output.")
  String output = "";

  @Option(
      names = "--overwrite",
      description = "Replace FILE even if it holds something other than predictions.")
  boolean overwrite;

  @Option(names = "--point", paramLabel = "N", description = "Use a path's Nth model, from 1.")
  @Nullable Integer point;

  @Option(
      names = "--event",
      paramLabel = "X",
      description = "For a cox model's metrics: a column or a file (default: the fit's column).")
  @Nullable String event;

  @Option(names = "--strata", paramLabel = "X", description = "Likewise.")
  @Nullable String strata;

  @Option(
      names = "--keep",
      paramLabel = "A,B",
      split = ",",
      hideParamSyntax = true,
      description = "A table's columns to copy to the output, so that predictions can be joined.")
  @Nullable List<String> keep;

  @Mixin InputFlags input = new InputFlags();
  @Mixin EngineOptions engines = new EngineOptions();

  @Override
  int run() {
    require(!OutputOptions.holds(output, input.path()), "the output would replace the input");
    try (Engine engine = engines.openFor(console(), input, model, output)) {
      Model fitted = Model.read(engine.storage(), model, point);
      require(
          fitted.loss().survival() || (event == null && strata == null),
          "--event and --strata need a model of --loss cox");
      warnIdle(engine);
      Scoring scoring =
          new Scoring(
              engine,
              input.path(),
              () -> input.builder().keep(keep).everyRow(),
              input.missing != null,
              engines.partitions(),
              fitted,
              event,
              strata);
      boolean piped = List.of("-", "/dev/stdout").contains(output);
      console().status("Scoring " + input.path());
      Scoring.Scored scored = piped || isDevice() ? toStream(scoring, piped) : toFile(scoring);
      console().note("Input:  " + input.path() + ": " + scored.description());
      scored.remarks().forEach(console()::remark);
      scoring.warnings(scored).forEach(console()::warn);
      sumUp(scored.tallies(), piped ? console()::advise : console()::result);
      return Status.DONE;
    }
  }

  private void warnIdle(Engine engine) {
    input.warnIdle(console(), engine.storage());
    engines.warnIdleThreads(console(), engine);
    if (engines.partitions != null && !input.holdsColumns(engine.storage())) {
      console().warnIdle("--partitions", engines.partitions, "rows are scored as they are read");
    }
  }

  private Scoring.Scored toFile(Scoring scoring) {
    Storage storage = scoring.engine().storage();
    OutputFile file = OutputFile.claim(storage, output);
    require(
        overwrite || isReplaceable(storage),
        output + " exists and holds no predictions; add --overwrite to replace it");
    try (Cleanup unused = new Cleanup(file::close)) {
      Scoring.Scored scored = scoring.write(file.draft(), false);
      file.publish();
      return scored;
    }
  }

  /** The lines wait in a temporary file, so that bad input prints none of them. */
  private Scoring.Scored toStream(Scoring scoring, boolean piped) {
    Storage storage = scoring.engine().storage();
    try (Scratch scratch =
        new Scratch(storage, "file:" + System.getProperty("java.io.tmpdir") + "/lariat-")) {
      String file = scratch.sharedFolder().path() + "/predictions.csv";
      Scoring.Scored scored = scoring.write(file, piped && console().resultsOnTerminal());
      try (InputStream in = storage.open(file, 0);
          OutputStream out = piped ? new Pipe(console().out()) : new FileOutputStream(output)) {
        in.transferTo(out);
      } catch (IOException failure) {
        throw Failures.writing(piped ? "standard output" : output, failure);
      }
      return scored;
    }
  }

  private void sumUp(Tallies tallies, Consumer<String> print) {
    print.accept(
        "Wrote "
            + Text.count(tallies.rows(), "prediction")
            + (output.equals("-") ? "" : " to " + output));
    Evaluation evaluation = tallies.evaluation();
    if (evaluation.rows() > 0) {
      print.accept("On " + Text.count(evaluation.rows(), "row") + " with a label:");
      evaluation
          .values(Metric::title)
          .forEach(
              (name, value) ->
                  print.accept("  " + Text.left(name + " ", 10) + Text.number(value, 6)));
    }
  }

  /** Such as /dev/null or a named pipe, which must be written to and never renamed. */
  private boolean isDevice() {
    File file = new File(output);
    return file.exists() && !file.isFile() && !file.isDirectory();
  }

  private boolean isReplaceable(Storage storage) {
    try {
      if (storage.status(output).isEmpty()) {
        return true;
      }
      try (InputStream in = storage.open(output, 0)) {
        String start = new String(in.readNBytes(Predictions.FIRST_COLUMNS.length()), UTF_8);
        return start.isEmpty() || start.equals(Predictions.FIRST_COLUMNS);
      }
    } catch (IOException failure) {
      throw Failures.writing(output, failure);
    }
  }

  /** Leaves standard output open, and reports the failures that a PrintStream hides. */
  private static final class Pipe extends FilterOutputStream {
    private final PrintStream stream;

    Pipe(PrintStream stream) {
      super(stream);
      this.stream = stream;
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      stream.write(bytes, from, length);
      if (stream.checkError()) {
        throw new IOException("it was closed, or its disk is full");
      }
    }

    @Override
    public void close() {}
  }
}
