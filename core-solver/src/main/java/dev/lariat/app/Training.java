package dev.lariat.app;

import static dev.lariat.app.job.Options.CHECKPOINT;
import static dev.lariat.app.job.Options.CHECKPOINT_SECONDS;
import static dev.lariat.app.job.Options.FACTORS;
import static dev.lariat.app.job.Options.FEATURE_NAMES;
import static dev.lariat.app.job.Options.FOLD_BY;
import static dev.lariat.app.job.Options.GATHER_LIMIT;
import static dev.lariat.app.job.Options.GROUPS;
import static dev.lariat.app.job.Options.L1_RATIO;
import static dev.lariat.app.job.Options.LAMBDA;
import static dev.lariat.app.job.Options.LAMBDA_LIST;
import static dev.lariat.app.job.Options.MAX_NONZEROS;
import static dev.lariat.app.job.Options.VALIDATION;
import static dev.lariat.app.job.Options.WARM_START;
import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.files.Checkpoints;
import dev.lariat.app.files.ModelFile;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.MethodOptions;
import dev.lariat.app.job.Options;
import dev.lariat.app.job.Setting;
import dev.lariat.app.model.Model;
import dev.lariat.base.BadInputException;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowKeys;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.Losses;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.workingset.GroupPlacement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one job on loaded data. Every front end fits through this class. */
public final class Training {
  private static final int MOST_SEPARATIONS = 3;

  private final Job job;
  private final Source source;
  private final Listener listener;
  private final LoadedJob loaded;
  private final @Nullable Checkpoints checkpoints;
  private final Extras extras;

  /**
   * What the settings can name as files, for a front end that has it in memory.
   *
   * @param foldKeys for each row, the number of the group whose fold it shares
   */
  public record Extras(
      @Nullable Model warmStart, int @Nullable [] foldKeys, @Nullable Dataset validation) {
    public static final Extras NONE = new Extras(null, null, null);
  }

  /** Gives the labels their meaning, reads the side files, and refuses what cannot be fitted. */
  public Training(Job job, Source source, Extras extras, Listener listener) {
    this.job = job.check();
    this.source = source;
    this.listener = listener;
    Dataset data = source.data();
    SideFiles files = source.sideFiles(job);
    TrainingRows labels = TrainingRows.of(job, source);
    Problem problem =
        new Problem(labels.loss(), labels.targets(), job.penalty(files), job.intercept());
    Method method = MethodOptions.method(job, files);
    Method.Outline outline = Method.Outline.of(problem, job.unpenalised() ? 0 : 1);
    method.check(outline);
    method.keepsAllColumns(outline).ifPresent(data::requireAllInMemory);
    int[] keys =
        job.has(FOLD_BY) && extras.foldKeys() == null
            ? source.foldKeys(job.get(FOLD_BY))
            : extras.foldKeys();
    this.loaded =
        new LoadedJob(
            GroupPlacement.forAllFits(data, problem.penalty().groups()),
            problem,
            labels.classes(),
            job.solverSettings(source.threads()).withTaskMemory(data.spareMemory()),
            method);
    this.extras = new Extras(extras.warmStart(), keys, extras.validation());
    this.checkpoints = job.find(CHECKPOINT).map(this::openCheckpoints).orElse(null);
    warnIdle();
  }

  /**
   * Finds what is wrong with a job's paths before an hour is spent on its data, and reads the warm
   * start.
   */
  public static Extras readEarly(Job job, Storage storage, InputOptions options) {
    for (Setting<String> setting : List.of(Options.EVENT, Options.STRATA)) {
      require(
          !job.has(VALIDATION) || !job.has(setting) || !RowKeys.isFile(storage, job.get(setting)),
          "with --validation, " + setting.flag() + " must name a column that both inputs have");
    }
    job.find(CHECKPOINT).ifPresent(folder -> Checkpoints.requireWritable(storage, folder));
    Stream.concat(
            Stream.of(FACTORS, GROUPS, VALIDATION).flatMap(it -> job.find(it).stream()),
            MethodOptions.files(job).stream())
        .forEach(
            file -> {
              try {
                if (storage.status(file).isEmpty() && storage.glob(file).isEmpty()) {
                  throw BadInputException.in(file, "there is no such file");
                }
              } catch (IOException failure) {
                throw Failures.reading(file, failure);
              }
            });
    job.find(FEATURE_NAMES).ifPresent(file -> SideFiles.names(storage, file, new long[0], options));
    return new Extras(
        job.find(WARM_START).map(folder -> Model.read(storage, folder, null)).orElse(null),
        null,
        null);
  }

  /** How many vectors of coefficients it fits at each λ: one, or one for each class. */
  public int models() {
    return loaded.models() * loaded.outputs();
  }

  /** The smallest λ at which every penalised coefficient of every model is 0. */
  public double lambdaMax() {
    try (Paths paths = new Paths(tracker(), "", Paths.coldStarts(loaded))) {
      return lambdaMax(paths);
    }
  }

  public Outcome run(ModelSink sink) {
    double read = source.clock().seconds();
    if (fitsShares()) {
      listener.note("The labels lie between 0 and 1, and are fitted as shares");
    }
    Advice.of(job, source, loaded.problem().rows().sample()).forEach(listener::warn);
    Tracker tracker = tracker();
    Consumer<Paths.Solved> keep =
        solved -> {
          for (int k = 0; k < solved.outputs().size(); k++) {
            sink.add(solved.model() + k, solved.point(), solved.outputs().get(k).coefficients());
          }
        };
    LambdaChoice choice = new LambdaChoice(job, source, loaded, listener);
    CrossValidation folds =
        job.command() == Job.Command.CV && !job.has(VALIDATION)
            ? choice.deal(extras.foldKeys(), tracker)
            : null;
    Dataset held =
        job.has(VALIDATION) && extras.validation() == null
            ? source.loadAlike(job.get(VALIDATION))
            : null;
    listener.status("Solving");
    try (held;
        Paths paths =
            new Paths(
                tracker,
                "",
                WarmStart.of(
                    extras.warmStart(), loaded, names -> source.named(job, names), listener))) {
      Validation validation =
          job.has(VALIDATION)
              ? choice.validation(Objects.requireNonNullElse(held, extras.validation()))
              : null;
      double lambdaMax = job.has(LAMBDA) || job.has(LAMBDA_LIST) ? Double.NaN : lambdaMax(paths);
      Paths.Grid grid = Paths.Grid.of(job, lambdaMax);
      Curve curve = null;
      if (validation != null) {
        curve = validation.run(paths, grid, choice.mostNonzeros(), keep);
      } else {
        if (folds != null) {
          paths.close();
          curve = choice.crossValidate(folds, grid);
        }
        Paths.Grid kept = curve == null ? grid : grid.first(curve.points().size());
        paths.advance(loaded, kept, kept.lambdas().length, keep);
      }
      // A path that grew too large ends the curve too; one that met a limit leaves it whole.
      if (curve != null
          && job.has(MAX_NONZEROS)
          && paths.points().stream()
              .flatMap(List::stream)
              .noneMatch(it -> Paths.metLimit(it.solution()))) {
        curve = curve.first(paths.reached());
      }
      double solve = tracker.seconds();
      paths.close();
      sink.flush();
      JsonObject facts =
          new JsonObject()
              .putPresent("lambdaMax", Double.isNaN(lambdaMax) ? null : lambdaMax)
              .putPresent(
                  "resumedFromRound",
                  tracker.resumedFromRound() < 0 ? null : tracker.resumedFromRound())
              .putPresent(Losses.SHARES, fitsShares() ? true : null)
              .putAll(source.describe(job))
              .put("seconds", ModelFile.seconds(read, solve, source.clock().seconds()));
      return new Outcome(
          job,
          loaded.classes(),
          paths.pointsByOutput(),
          grid.lambdas().length,
          Optional.ofNullable(curve),
          lambdaMax,
          tracker.rounds(),
          separations(tracker, paths),
          facts);
    }
  }

  /** Deletes the checkpoint if every fit converged. Call it once the result is safe. */
  public void release(Outcome outcome) {
    if (checkpoints != null && outcome.misses().isEmpty()) {
      checkpoints.clear();
    }
  }

  private boolean fitsShares() {
    return loaded.problem().family().labels() == Labels.SHARES;
  }

  /** The warnings for fits without an optimum. What only folds have met comes last. */
  private List<String> separations(Tracker tracker, Paths paths) {
    Set<Separation> own =
        paths.points().stream()
            .flatMap(List::stream)
            .flatMap(point -> point.solution().separation().stream())
            .collect(Collectors.toSet());
    List<String> warnings = new ArrayList<>();
    tracker
        .separations()
        .forEach(
            (found, lambda) -> {
              Function<long[], FeatureNames> lookup = source.names(job);
              FeatureNames names =
                  lookup == null
                      ? FeatureNames.NONE
                      : lookup.apply(found.features().stream().mapToLong(id -> id).toArray());
              String text =
                  found.describe(
                      job.loss(),
                      lambda,
                      id ->
                          names.name(id) == null
                              ? Long.toString(id)
                              : Words.quote(Objects.requireNonNull(names.name(id))));
              warnings.add(own.contains(found) ? text : "within a fold, " + text);
            });
    return warnings.stream().sorted().limit(MOST_SEPARATIONS).toList();
  }

  private Tracker tracker() {
    return new Tracker(listener, loaded, checkpoints, job.get(CHECKPOINT_SECONDS));
  }

  private Checkpoints openCheckpoints(String folder) {
    JsonObject identity =
        RunIdentity.of(job.fields(Setting.Role.DEFINES_RUN), source.data(), loaded);
    identity.putPresent(
        "the checksum of the folds' keys",
        extras.foldKeys() == null ? null : Arrays.hashCode(extras.foldKeys()));
    return new Checkpoints(source.engine().storage(), folder, identity, listener::warn);
  }

  private double lambdaMax(Paths paths) {
    require(
        !loaded.problem().penalty().excludesZero(),
        "the bounds exclude zero, so no lambda gives the empty model; "
            + (job.command() == Job.Command.FIT
                ? "give --lambda instead of a ratio"
                : "a path has no start, so give --lambda-list, or use fit with --lambda"));
    listener.status("Finding the largest lambda");
    return paths.lambdaMax(loaded);
  }

  private void warnIdle() {
    if (job.loss().survival() && loaded.problem().rows().sample().events() == null) {
      listener.warn("without --event every row counts as an event, and none as censored");
    }
    if (job.groupRatio() == 1) {
      String reason = "the group term is the whole penalty; give a --group-ratio below 1";
      warnIdle(FACTORS, true, reason);
      warnIdle(L1_RATIO, job.get(L1_RATIO) != 1, reason);
    }
    warnIdle(GATHER_LIMIT, !loaded.method().gathers(), "only --method auto gathers the data");
    int partitions = loaded.partitions().count();
    for (Setting<?> setting : List.of(MethodOptions.CONVEXITY, MethodOptions.NO_MOMENTUM_RESTART)) {
      warnIdle(setting, partitions > 1, "it needs --partitions 1, and this run has " + partitions);
    }
  }

  private void warnIdle(Setting<?> setting, boolean idle, String reason) {
    if (idle && job.has(setting)) {
      listener.warn(setting.flag() + " has no effect: " + reason);
    }
  }
}
