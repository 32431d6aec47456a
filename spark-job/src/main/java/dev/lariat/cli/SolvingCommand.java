package dev.lariat.cli;

import dev.lariat.app.Fitter;
import dev.lariat.app.Job;
import dev.lariat.app.files.Checkpoints;
import dev.lariat.app.files.TraceFile;
import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.blas.Kernels;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.SideFiles;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** What fit, path and cv share: check the call, load the data, solve, publish, sum up. */
abstract class SolvingCommand extends Subcommand {
  /** Whether every solve met the tolerance, and what to say once the output stands. */
  record Outcome(boolean converged, Consumer<Summary> printer) {}

  @Mixin InputFlags input = new InputFlags();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin ProblemOptions problem = new ProblemOptions();
  @Mixin SolveOptions solving = new SolveOptions();
  @Mixin EngineOptions engines = new EngineOptions();
  @Mixin MethodOptions methods = new MethodOptions();

  private final Clock clock = new Clock();

  /** Refuses the command's own options if they are wrong, and returns them with its name. */
  abstract JsonObject ownSettings();

  /** Whether the command solves at λ = 0. */
  boolean unpenalised() {
    return false;
  }

  /** Whether it solves at one λ, so that a warm start helps and a log has room for every round. */
  boolean single() {
    return false;
  }

  abstract Outcome solve(Session session, Results results);

  @Override
  final int run() {
    ownSettings();
    Method.Outline outline = problem.outline(unpenalised());
    methods.check(outline);
    Settings settings = solving.settings(engines.threads());
    WrongCallException.require(
        solving.warmStart == null || single(),
        "--warm-start is for fit: a path starts from the empty model, which is exact there");
    Kernels.warmUp();
    try (Engine engine =
        engines.openFor(console(), input, paths(output.path(), solving.warmStart))) {
      OutputFolder folder = output.claim(engine, paths(input.files()));
      try (Cleanup unused = new Cleanup(folder::close)) {
        ModelSet warmStart = readEarly(engine);
        warnIdle(engine);
        console().status("Reading " + input.path());
        Dataset data = Loader.load(engine, input.path(), input.options(), engines.partitions());

        try (Cleanup unusedData = new Cleanup(data::close)) {
          Job job = job(engine, data, outline, settings);
          try (Recovery recovery = recovery(engine, data, job)) {
            return run(engine, folder, data, job, recovery, starter(warmStart, engine, data, job));
          }
        }
      }
    }
  }

  private int run(
      Engine engine,
      OutputFolder folder,
      Dataset data,
      Job job,
      @Nullable Recovery recovery,
      ObjIntConsumer<Fitter> starter) {
    Outcome outcome;
    Summary summary;
    try (TraceFile trace = new TraceFile(engine.storage(), folder.file(TraceFile.NAME));
        CoefficientWriter coefficients = new CoefficientWriter(folder, names(engine, data))) {
      double read = clock.seconds();
      Watcher watcher = new Watcher(console(), trace, recovery, single());
      Results results = new Results(folder, coefficients, job, watcher);
      try (Session session = new Session(job, watcher, console(), recovery, starter)) {
        console().status("Solving");
        outcome = solve(session, results);
        double solve = session.seconds();
        console().status("Writing " + output.path());
        results.finish(sizes(data, session), description(engine, data), read, solve, clock);
        summary = new Summary(console(), this, session, results, data.columns(), read, solve);
      }
    }
    folder.publish();
    if (recovery != null && outcome.converged()) {
      recovery.clear();
    }
    outcome.printer().accept(summary);
    return outcome.converged() ? Status.DONE : Status.STOPPED_SHORT;
  }

  private void warnIdle(Engine engine) {
    input.warnIdle(console(), engine.storage());
    problem.warnIdle(console());
    if (!methods.name.equals("auto")) {
      console()
          .warnIdle("--gather-limit", solving.gatherLimit, "only --method auto gathers the data");
    }
  }

  /** Finds what is wrong with the other paths before an hour is spent on the data. */
  private @Nullable ModelSet readEarly(Engine engine) {
    if (solving.checkpoint != null) {
      Checkpoints.requireWritable(engine.storage(), solving.checkpoint);
    }
    for (String file : Arrays.asList(problem.factors, problem.groups)) {
      if (file != null) {
        requireExists(engine.storage(), file);
      }
    }
    methods.files().forEach(file -> requireExists(engine.storage(), file));
    if (problem.featureNames != null) {
      SideFiles.names(engine.storage(), problem.featureNames, new long[0], input.options());
    }
    return solving.warmStart == null
        ? null
        : ModelSet.read(engine.storage(), solving.warmStart, null);
  }

  private static void requireExists(Storage storage, String file) {
    try {
      if (storage.status(file).isEmpty() && storage.glob(file).isEmpty()) {
        throw BadInputException.in(file, "there is no such file");
      }
    } catch (IOException failure) {
      throw Failures.reading(file, failure);
    }
  }

  private Job job(Engine engine, Dataset data, Method.Outline outline, Settings settings) {
    WrongCallException.require(
        problem.featureNames == null || data.names().isEmpty(),
        "--feature-names is for input without names, but " + input.path() + " has its own");
    ProblemOptions.Labelled labelled = problem.label(data.labels());
    SideFiles files = sideFiles(engine, data);
    PenaltyShape penalty = problem.penalty(files);
    Method method = methods.method(files);
    Problem posed = new Problem(outline.loss(), labelled.targets(), penalty, outline.intercept());
    Method.Outline known = Method.Outline.of(posed, unpenalised() ? 0 : 1);
    method.check(known);
    method.keepsAllColumns(known).ifPresent(data::requireAllInMemory);
    log(engine, data);
    methods.warnIdle(console(), data.partitions().count());
    return new Job(data.partitions(), posed, labelled.classes(), settings, method);
  }

  private SideFiles sideFiles(Engine engine, Dataset data) {
    return new SideFiles(
        engine.storage(), data.names(), problem.featureNames, data::present, input.options());
  }

  private void log(Engine engine, Dataset data) {
    int dropped = data.labels().dropped().length;
    console().note("Input:  " + input.path() + ": " + data.description());
    console()
        .note(
            ("Data:   " + Text.count(data.rows(), "row"))
                + (dropped == 0 ? "" : " (and " + Text.count(dropped) + " dropped)")
                + (", " + Text.count(data.columns(), "column"))
                + (", " + Text.count(data.entries(), "entry"))
                + (", read in " + Text.seconds(clock.seconds())));
    console()
        .note(
            ("Engine: " + Text.count(data.partitions().count(), "partition") + " on ")
                + (engine instanceof ThreadEngine
                    ? Text.count(engine.cores(), "thread")
                    : "Spark, " + Text.count(engine.cores(), "core"))
                + ("; scalar kernels, " + Kernels.describe()));
  }

  private @Nullable Recovery recovery(Engine engine, Dataset data, Job job) {
    String folder = solving.checkpoint;
    if (folder == null) {
      return null;
    }
    JsonObject options =
        ownSettings().putAll(problem.values()).put("seed", solving.seed).putAll(methodSettings());
    JsonObject identity = RunIdentity.of(options, data, job);
    Checkpoints checkpoints = new Checkpoints(engine.storage(), folder, identity, console()::warn);
    return new Recovery(
        checkpoints, folder, solving.checkpointSeconds(), job.settings(), console());
  }

  private ObjIntConsumer<Fitter> starter(
      @Nullable ModelSet earlier, Engine engine, Dataset data, Job job) {
    if (earlier == null) {
      return (fitter, model) -> {};
    }
    String file = problem.featureNames;
    Function<List<String>, FeatureNames> lookup = null;
    if (file != null) {
      lookup = wanted -> SideFiles.named(engine.storage(), file, wanted, input.options());
    } else if (!data.names().isEmpty()) {
      lookup = wanted -> data.names();
    }
    return new WarmStart(earlier, job.classes(), lookup, console());
  }

  private @Nullable Function<long[], FeatureNames> names(Engine engine, Dataset data) {
    String file = problem.featureNames;
    if (file != null) {
      return ids -> SideFiles.names(engine.storage(), file, ids, input.options());
    }
    return data.names().isEmpty() ? null : ids -> data.names().resolve(engine, ids);
  }

  private static JsonObject sizes(Dataset data, Session session) {
    return new JsonObject()
        .putPresent("lambdaMax", Double.isNaN(session.lambdaMax()) ? null : session.lambdaMax())
        .putPresent(
            "resumedFromRound", session.resumedFromRound() < 0 ? null : session.resumedFromRound())
        .put("rows", data.rows())
        .put("columns", data.columns())
        .put("entries", data.entries());
  }

  private JsonObject description(Engine engine, Dataset data) {
    JsonObject settings =
        ownSettings()
            .putAll(input.settings())
            .putAll(problem.settings())
            .putAll(solving.settings())
            .putAll(methodSettings())
            .put("partitions", data.partitions().count())
            .putPresent("master", EngineOptions.masterOf(engine));
    List<JsonObject> table = TableColumns.fields(data.names().columns());
    return new JsonObject()
        .put("lariatVersion", Main.version())
        .put("settings", settings)
        .put("arguments", words())
        .put("usesOffsets", data.labels().offsets() != null)
        .putPresent(
            SeenFeatures.FIELD,
            data.resident() ? SeenFeatures.of(data.partitions()).spelled() : null)
        .putPresent(TableColumns.FIELD, table.isEmpty() ? null : table);
  }

  private JsonObject methodSettings() {
    JsonObject given = new JsonObject();
    methods.given().forEach(given::put);
    return new JsonObject()
        .put("method", methods.name)
        .putPresent("methodOptions", given.names().isEmpty() ? null : given);
  }

  /** The side files and the checkpoint, with further paths. */
  private @Nullable String[] paths(@Nullable String... more) {
    List<@Nullable String> paths = new ArrayList<>(problem.paths());
    paths.addAll(methods.files());
    paths.add(solving.checkpoint);
    paths.addAll(Arrays.asList(more));
    return paths.toArray(new String[0]);
  }
}
