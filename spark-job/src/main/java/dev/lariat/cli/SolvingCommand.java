package dev.lariat.cli;

import dev.lariat.app.Outcome;
import dev.lariat.app.Results;
import dev.lariat.app.Source;
import dev.lariat.app.Training;
import dev.lariat.app.files.TraceFile;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.app.job.Options.Topic;
import dev.lariat.base.Clock;
import dev.lariat.base.Text;
import dev.lariat.base.blas.Kernels;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.data.load.Dataset;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;

/** What fit, path and cv share: check the call, load the data, run the job, publish, sum up. */
abstract class SolvingCommand extends Subcommand {
  @Mixin InputFlags input = new InputFlags();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin JobFlags problem = new JobFlags(Topic.PROBLEM);
  @Mixin JobFlags solving = new JobFlags(Topic.SOLVING);
  @Mixin EngineOptions engines = new EngineOptions();
  @Mixin JobFlags methods = new JobFlags(Topic.METHOD);

  private final Clock clock = new Clock();

  /** The job with the command's own flags. */
  abstract Job job();

  @Override
  final int run() {
    Job job = methods.applyTo(solving.applyTo(problem.applyTo(job()))).check();
    Kernels.warmUp();
    String warmStart = job.find(Options.WARM_START).orElse(output.path());
    Optional<String> heldOut = job.find(Options.VALIDATION);
    try (Engine engine =
        engines.openFor(console(), input, heldOut, paths(job, output.path(), warmStart))) {
      OutputFolder folder = output.claim(engine, paths(job, input.files()));
      try (Cleanup unused = new Cleanup(folder::close)) {
        Training.Extras extras = Training.readEarly(job, engine.storage(), input.options());
        input.warnIdle(console(), engine.storage());
        console().status("Reading " + input.path());
        Dataset data =
            Source.load(
                engine,
                input.path(),
                input.builder().purpose(job.has(Options.loss()), job.get(Options.STANDARDIZE)),
                job,
                engines.partitions());
        try (Cleanup unusedData = new Cleanup(data::close)) {
          JsonObject fields = input.settings().putPresent("master", EngineOptions.masterOf(engine));
          return run(
              job,
              new Source(
                  engine, data, input.path(), input::builder, fields, engines.threads(), clock),
              extras,
              folder);
        }
      }
    }
  }

  private int run(Job job, Source source, Training.Extras extras, OutputFolder folder) {
    ProgressLines progress = new ProgressLines(console(), job.command() == Job.Command.FIT);
    Training training = new Training(job, source, extras, progress);
    log(source.engine(), source.data());
    try (Termination signals = job.has(Options.CHECKPOINT) ? new Termination(console()) : null;
        Results results =
            new Results(folder, job.command(), training.models(), source.names(job))) {
      Outcome outcome;
      try (TraceFile trace = new TraceFile(folder.storage(), folder.file(TraceFile.NAME))) {
        progress.begin(trace, signals);
        outcome = training.run(results);
      } catch (CancellationException stopped) {
        // No model is written, since the repeated command would then need --overwrite.
        throw signals == null
            ? stopped
            : new Termination.Stopped(
                signals.signal(),
                "stopped by a signal. Repeat the command to continue from the checkpoint in "
                    + job.get(Options.CHECKPOINT));
      }
      console().status("Writing " + output.path());
      outcome.facts().put("arguments", words());
      results.finish(outcome);
      folder.publish();
      training.release(outcome);
      new Summary(console(), outcome, results, output.path()).print();
      return outcome.misses().isEmpty() ? Status.DONE : Status.STOPPED_SHORT;
    }
  }

  private void log(Engine engine, Dataset data) {
    long dropped = data.dropped();
    console().note("Input:  " + input.path() + ": " + data.description());
    data.remarks().forEach(console()::remark);
    console()
        .note(
            ("Data:   " + Text.count(data.rows(), "row"))
                + (dropped == 0 ? "" : " (and " + Text.count(dropped) + " dropped)")
                + (", " + Text.count(data.columns(), "column"))
                + (", " + Text.count(data.entries(), "entry"))
                + (", read in " + Text.seconds(clock.seconds())));
    console()
        .note(
            ("Engine: "
                    + Text.count(data.partitions().count(), "partition")
                    + (data.byRows() ? " of rows on " : " on "))
                + (engine instanceof ThreadEngine
                    ? Text.count(engine.cores(), "thread")
                    : "Spark, " + Text.count(engine.cores(), "core"))
                + ("; scalar kernels, " + Kernels.describe()));
  }

  private static String[] paths(Job job, String... more) {
    return Stream.concat(job.paths().stream(), Stream.of(more)).toArray(String[]::new);
  }
}
