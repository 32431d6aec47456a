package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.OutputFile;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import dev.lariat.objective.loss.Losses;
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
      "  lariat predict new-houses.csv --model model --output - > prices.csv",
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

  @Mixin InputFlags input = new InputFlags();
  @Mixin EngineOptions engines = new EngineOptions();

  @Override
  int run() {
    require(!OutputOptions.holds(output, input.path()), "the output would replace the input");
    try (Engine engine = engines.openFor(console(), input, model, output)) {
      ModelSet set = ModelSet.read(engine.storage(), model, point);
      warnIdle(engine);
      boolean piped = List.of("-", "/dev/stdout").contains(output);
      Predictions predictions =
          piped || isDevice() ? toStream(engine, set, piped) : toFile(engine, set);
      sumUp(predictions, piped ? console()::advise : console()::result);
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

  private Predictions toFile(Engine engine, ModelSet set) {
    OutputFile file = OutputFile.claim(engine.storage(), output);
    require(
        overwrite || isReplaceable(engine.storage()),
        output + " exists and holds no predictions; add --overwrite to replace it");
    try (Cleanup unused = new Cleanup(file::close)) {
      Predictions predictions = predict(engine, set);
      try (CsvWriter out = new CsvWriter(engine.storage(), file.draft(), predictions.header())) {
        predictions.write(out);
      }
      file.publish();
      return predictions;
    }
  }

  private Predictions toStream(Engine engine, ModelSet set, boolean piped) {
    Predictions predictions = predict(engine, set);
    if (piped && console().resultsOnTerminal()) {
      List<String> safe = predictions.classes().stream().map(Words::printable).toList();
      write(
          new Predictions(predictions.loss(), safe, predictions.labels(), predictions.scores()),
          true);
    } else {
      write(predictions, piped);
    }
    return predictions;
  }

  private void write(Predictions predictions, boolean piped) {
    try (OutputStream stream = piped ? new Pipe(console().out()) : new FileOutputStream(output);
        CsvWriter out =
            new CsvWriter(stream, piped ? "standard output" : output, predictions.header())) {
      predictions.write(out);
    } catch (IOException failure) {
      throw Failures.writing(output, failure);
    }
  }

  private Predictions predict(Engine engine, ModelSet set) {
    console().status("Scoring " + input.path());
    Scoring.Scored scored = Scoring.of(engine, input, engines.partitions(), set);
    console().note("Input:  " + input.path() + ": " + scored.description());
    if (!set.converged()) {
      console().warn("the fit of " + model + " stopped before it met its tolerance");
    }
    if (scored.table() != set.fields().has(TableColumns.FIELD)) {
      console()
          .warn(
              "only one of the training data and this input is a table, so features are matched by index, a table's counting from 1");
    }
    if (scored.unseen() > 0) {
      console()
          .warn(
              "ignored "
                  + Text.count(scored.unseen(), "value")
                  + " of unseen features or levels, which the training data did not have");
    }
    if (set.fields().flag("usesOffsets") && scored.labels().offsets() == null) {
      console().warn("the model was fitted with offsets, but these rows have none; see --offsets");
    }
    return new Predictions(
        Losses.of(set.fields()), set.classes(), scored.labels(), scored.scores());
  }

  private void sumUp(Predictions predictions, Consumer<String> print) {
    int dropped = predictions.labels().dropped().length;
    if (dropped > 0) {
      console()
          .warn("left the lines of " + Text.count(dropped, "row") + " with a missing value empty");
    }
    Predictions.Evaluation evaluation = predictions.evaluate();
    if (evaluation.strangers() > 0) {
      console()
          .warn(
              ("the metrics leave out " + Text.count(evaluation.strangers(), "row"))
                  + " with a label that the model cannot predict"
                  + (predictions.classes().isEmpty()
                      ? ""
                      : "; its classes are " + Words.quote(predictions.classes())));
    }
    print.accept(
        ("Wrote " + Text.count(predictions.labels().rows(), "prediction"))
            + (output.equals("-") ? "" : " to " + output));
    if (!evaluation.metrics().isEmpty()) {
      print.accept("On " + Text.count(evaluation.rows(), "row") + " with a label:");
      evaluation
          .metrics()
          .forEach(
              (name, value) -> print.accept("  " + Text.left(name, 10) + Text.number(value, 6)));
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
