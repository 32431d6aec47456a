package dev.lariat;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.Listener;
import dev.lariat.app.Recording;
import dev.lariat.app.Source;
import dev.lariat.app.Training;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.MethodOptions;
import dev.lariat.app.job.Options;
import dev.lariat.app.job.Setting;
import dev.lariat.app.model.Model;
import dev.lariat.base.Clock;
import dev.lariat.base.Flags;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.Remark;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.Family;
import dev.lariat.solve.Methods;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits linear models on threads: minimises the weighted mean loss plus the penalty. Immutable: each
 * option returns a new object. What cannot be fitted throws an {@link IllegalArgumentException}.
 *
 * <pre>{@code
 * Fit fit = Lariat.of(Loss.logistic(), Penalty.lasso(1e-3)).tolerance(1e-8).fit(data);
 * }</pre>
 */
public final class Lariat {
  private static final int DEFAULT_PARTITIONS = 8;

  private final Job job;
  private final int threads;
  private final int partitions;
  private final AtomicBoolean stop;

  private Lariat(Job job, int threads, int partitions, AtomicBoolean stop) {
    this.job = job;
    this.threads = threads;
    this.partitions = partitions;
    this.stop = stop;
  }

  /** A solver with an intercept, a tolerance of 1e-6, a fixed seed and no limits. */
  public static Lariat of(Loss loss, Penalty penalty) {
    Job named = Job.DEFAULT.with(Options.loss(), loss.formula.name());
    for (Family.Parameter parameter : loss.formula.parameters()) {
      named = named.with(Options.named(parameter.key()), parameter.value());
    }
    Job job =
        named
            .with(penalty.shape)
            .with(Options.LAMBDA, penalty.lambda)
            .with(Options.L1_RATIO, penalty.shape.l1Ratio())
            .with(Options.STANDARDIZE, penalty.shape.standardize())
            .with(
                Options.GROUP_RATIO,
                penalty.shape.hasGroups() || penalty.shape.groupRatio() > 0
                    ? penalty.shape.groupRatio()
                    : null);
    return new Lariat(job, Runtime.getRuntime().availableProcessors(), 0, new AtomicBoolean());
  }

  /**
   * Any setting of the command line's {@code fit}, {@code path} and {@code cv}, by its key in
   * {@code model.json}: {@code set("lambdaMinRatio", "auto")}. The value is a number, a boolean, a
   * text, or for a list a {@code double[]}; null restores the default. A setting that a call has no
   * use for, such as "folds" in {@link #fit}, is passed over. "lambdaRatio" replaces the penalty's
   * λ.
   */
  public Lariat set(String key, @Nullable Object value) {
    return respelling(() -> with(Options.named(key), value));
  }

  public Lariat intercept(boolean fitted) {
    return with(Options.INTERCEPT, fitted);
  }

  /** Stops when gap ≤ tolerance × objective. */
  public Lariat tolerance(double tolerance) {
    return with(Options.TOLERANCE, tolerance);
  }

  public Lariat maxRounds(long rounds) {
    return with(Options.MAX_ROUNDS, rounds);
  }

  public Lariat maxSeconds(double seconds) {
    return with(Options.MAX_SECONDS, seconds == Double.POSITIVE_INFINITY ? null : seconds);
  }

  public Lariat seed(long seed) {
    return with(Options.SEED, seed);
  }

  /** The result does not depend on the number of threads, which by default is that of the cores. */
  public Lariat threads(int threads) {
    require(threads >= 1, "the number of threads must be at least 1");
    return new Lariat(job, threads, partitions, stop);
  }

  /** A published method by its name on the command line, such as "ucdc". */
  public Lariat method(String name) {
    return with(MethodOptions.METHOD, Methods.named(name).name());
  }

  /** Column partitions: by default 8, and 1 for a published method, which is then the paper's. */
  public Lariat partitions(int count) {
    require(count >= 1, "the number of partitions must be at least 1");
    return new Lariat(job, threads, count, stop);
  }

  /** Once any thread sets the flag, a running call soon throws a {@code CancellationException}. */
  public Lariat stopOn(AtomicBoolean flag) {
    return new Lariat(job, threads, partitions, flag);
  }

  /** The smallest λ at which every penalised coefficient is 0. */
  public double lambdaMax(Data data) {
    Job any = job.as(Job.Command.FIT).with(Options.LAMBDA, null).with(Options.LAMBDA_RATIO, 1);
    Listener stopping =
        new Listener() {
          @Override
          public boolean stopRequested() {
            return stop.get();
          }
        };
    return loaded(
        data, source -> new Training(any, source, Training.Extras.NONE, stopping).lambdaMax());
  }

  public Fit fit(Data data) {
    return fitFrom(data, null);
  }

  /** Fits from an earlier model, which saves time when the data or the penalty changed little. */
  public Fit fit(Data data, Fit warmStart) {
    return fitFrom(data, warmStart.model);
  }

  /** Fits at falling λ from {@link #lambdaMax}, whatever the penalty's own λ. */
  public FitPath path(Data data) {
    return path(job.as(Job.Command.PATH), data, null);
  }

  /** Fits the path, and chooses among its models by cross-validation. */
  public FitPath crossValidate(Data data) {
    return path(job.as(Job.Command.CV), data, null);
  }

  /** Fits the path, and chooses among its models by other rows. */
  public FitPath validate(Data training, Data heldOut) {
    try (Dataset rows = heldOut.held.load(new ThreadEngine(threads), DEFAULT_PARTITIONS)) {
      return path(
          job.as(Job.Command.CV).with(Options.VALIDATION, "the held-out data"), training, rows);
    }
  }

  static Engine everyCore() {
    return new ThreadEngine(Runtime.getRuntime().availableProcessors());
  }

  /** The library's messages name a setting by its key. */
  static String respell(String message) {
    return Flags.respell(message, Map.of());
  }

  static <T> T respelling(Supplier<T> work) {
    return Flags.respelling(Map.of(), work);
  }

  static void publish(String folder, Consumer<OutputFolder> writer) {
    respelling(
        () -> {
          try (OutputFolder output = OutputFolder.claim(new LocalStorage(), folder, true)) {
            writer.accept(output);
            output.publish();
            return output;
          }
        });
  }

  private Lariat with(Setting<?> setting, @Nullable Object value) {
    return new Lariat(respelling(() -> job.with(setting, value)), threads, partitions, stop);
  }

  private Fit fitFrom(Data data, @Nullable Model warmStart) {
    Job fit = job.as(Job.Command.FIT);
    Recording done =
        run(
            fit.has(Options.LAMBDA_RATIO) ? fit.with(Options.LAMBDA, null) : fit,
            data,
            warmStart,
            null);
    return new Fit(done.model(), done.trace(), warnings(data, done));
  }

  private FitPath path(Job path, Data data, @Nullable Dataset heldOut) {
    Recording done = run(path, data, null, heldOut);
    return new FitPath(done, warnings(data, done));
  }

  private Recording run(
      Job wanted, Data data, @Nullable Model warmStart, @Nullable Dataset heldOut) {
    return loaded(
        data,
        source -> {
          Model named =
              Training.readEarly(
                      heldOut == null ? wanted : wanted.with(Options.VALIDATION, null),
                      source.engine().storage(),
                      InputOptions.DEFAULT)
                  .warmStart();
          return new Recording(
              wanted,
              source,
              new Training.Extras(warmStart == null ? named : warmStart, data.foldKeys, heldOut),
              stop::get);
        });
  }

  private <T> T loaded(Data data, Function<Source, T> work) {
    Clock clock = new Clock();
    Engine engine = new ThreadEngine(threads);
    int count =
        partitions > 0
            ? partitions
            : job.get(MethodOptions.METHOD).equals("auto") ? DEFAULT_PARTITIONS : 1;
    try (Dataset loaded = data.held.load(engine, count)) {
      return respelling(
          () ->
              work.apply(
                  new Source(
                      engine, loaded, data.path(), data::reading, data.fields(), threads, clock)));
    }
  }

  private static List<String> warnings(Data data, Recording done) {
    Stream<String> read = data.held.remarks().stream().filter(Remark::warning).map(Remark::text);
    return Stream.concat(read, done.warnings().stream()).toList();
  }
}
