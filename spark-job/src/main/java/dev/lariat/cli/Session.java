package dev.lariat.cli;

import dev.lariat.app.Fitter;
import dev.lariat.app.Job;
import dev.lariat.app.files.Checkpoints;
import dev.lariat.app.files.ModelFile;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.text.Words;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves a job's models at a list of λ. With a checkpoint, each model at each λ is a stage: one
 * that an earlier process finished is read back, and one that it was in the middle of is resumed.
 */
final class Session implements AutoCloseable {
  /**
   * One model at one λ.
   *
   * @param coefficients streams them, but only until the next solve
   */
  record Solved(
      int model, int point, Solution solution, Consumer<Consumer<Coefficients>> coefficients) {}

  private final Job job;
  private final Watcher watcher;
  private final Console console;
  private final @Nullable Recovery recovery;
  private final ObjIntConsumer<Fitter> warmStart;
  private @Nullable Fitter kept;
  private double lambdaMax = Double.NaN;
  private double seconds;
  private long resumedFromRound = -1;

  /** {@code warmStart} is given the fitter of each model that no checkpoint has begun. */
  Session(
      Job job,
      Watcher watcher,
      Console console,
      @Nullable Recovery recovery,
      ObjIntConsumer<Fitter> warmStart) {
    this.job = job;
    this.watcher = watcher;
    this.console = console;
    this.recovery = recovery;
    this.warmStart = warmStart;
  }

  Job job() {
    return job;
  }

  Watcher watcher() {
    return watcher;
  }

  Optional<Recovery> recovery() {
    return Optional.ofNullable(recovery);
  }

  /** NaN unless {@link #findLambdaMax} was called. */
  double lambdaMax() {
    return lambdaMax;
  }

  /** From the first round to the last certificate. */
  double seconds() {
    return seconds;
  }

  /** Negative unless a checkpoint was used. */
  long resumedFromRound() {
    return resumedFromRound;
  }

  /** The largest over the models. A single model's fitter stays open, with the scan it made. */
  double findLambdaMax(String advice) {
    WrongCallException.require(
        !job.problem().penalty().excludesZero(),
        "the bounds exclude zero, so no lambda gives the empty model; " + advice);
    console.status("Finding the largest lambda");
    lambdaMax = 0;
    for (int model = 0; model < job.models(); model++) {
      close();
      Fitter fitter = job.fitter(model, watcher.nextFitter());
      kept = fitter;
      lambdaMax = Math.max(lambdaMax, fitter.lambdaMax());
    }
    if (job.models() > 1) {
      close();
    }
    return lambdaMax;
  }

  /** For each model its solutions, which end early after one that met a limit. */
  List<List<Solution>> solve(double[] lambdas, Consumer<Solved> visitor) {
    List<List<Solution>> all = new ArrayList<>();
    for (int model = 0; model < job.models(); model++) {
      try (Fitter fitter = kept != null ? kept : job.fitter(model, watcher.nextFitter())) {
        kept = null;
        all.add(solve(fitter, model, lambdas, visitor));
      }
    }
    return all;
  }

  /** What an earlier process finished of a stage, unless it did so to a looser tolerance. */
  Optional<Checkpoints.Saved> recall(String stage) {
    Optional<Checkpoints.Saved> done =
        recovery()
            .flatMap(saved -> saved.result(stage))
            .filter(saved -> saved.fields().number("tolerance") <= job.settings().tolerance());
    done.ifPresent(saved -> resumed(saved.fields().count("rounds")));
    return done;
  }

  /** Saves a finished stage, if there is a checkpoint. */
  void remember(
      String stage, JsonObject fields, double[] scalars, Consumer<Consumer<Coefficients>> vector) {
    if (recovery != null) {
      fields.put("tolerance", job.settings().tolerance()).put("rounds", watcher.rounds());
      recovery.saveResult(stage, fields, scalars, vector);
    }
  }

  /** Such as {@code class "cat" lambda 3/100}. */
  String title(int model, int point, int points) {
    String which = job.models() == 1 ? "" : "class " + Words.quote(job.classes().get(model));
    return (which + (points == 1 ? "" : "  lambda " + (point + 1) + "/" + points)).strip();
  }

  /** Whether a path ends after this solution. */
  static boolean metLimit(Solution solution) {
    return !solution.converged() && solution.ending() != Solution.Ending.STALLED;
  }

  /** Frees the partitions for another fitter. */
  @Override
  public void close() {
    if (kept != null) {
      kept.close();
      kept = null;
    }
  }

  private List<Solution> solve(
      Fitter fitter, int model, double[] lambdas, Consumer<Solved> visitor) {
    List<Solution> solutions = new ArrayList<>();
    Checkpoints.Saved last = replay(model, lambdas.length, solutions, visitor);
    if (solutions.size() < lambdas.length) {
      start(fitter, model, solutions.size(), last);
    }
    for (int point = solutions.size(); point < lambdas.length; point++) {
      watcher.enter(title(model, point, lambdas.length), stage(model, point));
      Solution solution = counted(fitter.solve(lambdas[point]));
      if (solution.converged() && job.models() * lambdas.length > 1) {
        JsonObject fields = ModelFile.of(job.problem().loss().name(), solution);
        remember(stage(model, point), fields, new double[0], fitter::coefficients);
      }
      if (solution.ending() == Solution.Ending.INTERRUPTED) {
        recovery().ifPresent(Recovery::stopIfRequested);
      }
      solutions.add(solution);
      visitor.accept(new Solved(model, point, solution, fitter::coefficients));
      if (metLimit(solution)) {
        break;
      }
    }
    return solutions;
  }

  /** The solution with the rounds of the whole command so far. */
  private Solution counted(Solution own) {
    watcher.solved(own);
    seconds = watcher.seconds();
    return new Solution(
        own.lambda(),
        own.intercept(),
        own.objective(),
        own.gap(),
        own.nonzeros(),
        watcher.rounds(),
        own.scans(),
        own.ending());
  }

  /** Replays the points that are done, and returns the last of them. */
  private Checkpoints.@Nullable Saved replay(
      int model, int points, List<Solution> solutions, Consumer<Solved> visitor) {
    Checkpoints.Saved last = null;
    for (int point = 0; point < points; point++) {
      Optional<Checkpoints.Saved> done = recall(stage(model, point));
      if (done.isEmpty()) {
        break;
      }
      last = done.get();
      solutions.add(ModelFile.solution(last.fields()));
      visitor.accept(new Solved(model, point, solutions.get(point), last::parts));
    }
    return last;
  }

  private void resumed(long round) {
    resumedFromRound = round;
    watcher.skipTo(round);
  }

  private void start(Fitter fitter, int model, int point, Checkpoints.@Nullable Saved before) {
    Optional<Checkpoints.Saved> state = recovery().flatMap(it -> it.state(stage(model, point)));
    if (state.isPresent()) {
      long round = state.get().fields().count("round");
      fitter.resume(watcher.ofFitter(round), state.get().vector(), state.get().scalars());
      resumed(round);
    } else if (before != null) {
      fitter.warmStart(before.vector(), before.fields().number("intercept"));
      watcher.countOn();
    } else {
      warmStart.accept(fitter, model);
      return;
    }
    console.note("Continuing from the checkpoint, after round " + resumedFromRound);
  }

  private static String stage(int model, int point) {
    return "model-" + (model + 1) + "-lambda-" + (point + 1);
  }
}
