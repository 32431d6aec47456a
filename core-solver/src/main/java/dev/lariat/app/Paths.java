package dev.lariat.app;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.files.Checkpoints;
import dev.lariat.app.files.ModelFile;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.text.Words;
import dev.lariat.solve.common.OutputList;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a job's models at falling λ, each from the solution and the working set of the one before.
 * It may do so in stretches. A model's path goes on after a fit that stalled, and ends after one
 * that met a limit or has too many non-zeros.
 */
final class Paths implements AutoCloseable {
  /**
   * One model at one λ. Its coefficients and scores can be had only until the next fit.
   *
   * @param scores a·x + b by output and row; only a fold, which has no checkpoint, may ask for them
   */
  record Solved(int model, int point, List<Output> outputs, Supplier<double[][]> scores) {}

  /** What gives one of a model's scores. */
  record Output(double intercept, Consumer<Consumer<Coefficients>> coefficients) {
    Coefficients joined() {
      List<Coefficients> parts = new ArrayList<>();
      coefficients.accept(parts::add);
      return Coefficients.join(parts);
    }
  }

  /**
   * The λ to fit at.
   *
   * @param openEnded whether the held-out loss is to end the path before the last λ
   */
  record Grid(double[] lambdas, boolean openEnded, long maxNonzeros) {
    /** An open-ended grid has the default's spacing, and may go down to 1e-8 of λmax. */
    static Grid of(Job job, double lambdaMax) {
      long limit = job.find(Options.MAX_NONZEROS).orElse(Long.MAX_VALUE);
      if (job.command() == Job.Command.FIT) {
        double lambda =
            job.find(Options.LAMBDA).orElseGet(() -> job.get(Options.LAMBDA_RATIO) * lambdaMax);
        require(Double.isFinite(lambda), "lambda must be finite and not negative");
        return new Grid(new double[] {lambda}, false, limit);
      }
      if (job.has(Options.LAMBDA_LIST)) {
        return new Grid(
            job.get(Options.LAMBDA_LIST).stream().mapToDouble(x -> x).toArray(), false, limit);
      }
      int steps = job.get(Options.LAMBDAS).intValue() - 1;
      double ratio = job.get(Options.MIN_RATIO) instanceof Double given ? given : 0.01;
      // Where λmax is 0 every λ has the same model.
      double[] lambdas = new double[lambdaMax == 0 ? 1 : 1 + steps * (job.openEnded() ? 4 : 1)];
      Arrays.setAll(lambdas, point -> lambdaMax * Math.pow(ratio, point / Math.max(1.0, steps)));
      return new Grid(lambdas, job.openEnded(), limit);
    }

    Grid first(int points) {
      return new Grid(Arrays.copyOf(lambdas, points), false, maxNonzeros);
    }
  }

  private final Tracker tracker;
  private final String fold;
  private final List<List<Outcome.Point>> points = new ArrayList<>();

  /** For a model with several outputs: by point, the non-zeros of each. */
  private final List<long[]> nonzerosByOutput = new ArrayList<>();

  /** By model, what gives its next fitter a start. */
  private final List<Consumer<Fitter>> starts;

  private @Nullable Open open;

  private record Open(int model, Fitter fitter, Tracker.Watch watch) {}

  /** The fold is its title, or empty for the paths on all rows, which the checkpoint keeps. */
  Paths(Tracker tracker, String fold, List<Consumer<Fitter>> starts) {
    this.tracker = tracker;
    this.fold = fold;
    this.starts = new ArrayList<>(starts);
    starts.forEach(start -> points.add(new ArrayList<>()));
  }

  static List<Consumer<Fitter>> coldStarts(LoadedJob job) {
    return Collections.nCopies(job.models(), fitter -> {});
  }

  /** By model, the fits so far. */
  List<List<Outcome.Point>> points() {
    return points;
  }

  /** The fits so far by model, or those of a model with several outputs by output. */
  List<List<Outcome.Point>> pointsByOutput() {
    if (nonzerosByOutput.isEmpty()) {
      return points;
    }
    return IntStream.range(0, nonzerosByOutput.get(0).length)
        .mapToObj(k -> IntStream.range(0, reached()).mapToObj(point -> part(k, point)).toList())
        .toList();
  }

  private Outcome.Point part(int output, int point) {
    Outcome.Point whole = points.get(0).get(point);
    long own = nonzerosByOutput.get(point)[output];
    return new Outcome.Point(
        whole.solution().ofOutput(output, own), own, whole.rounds(), whole.seconds());
  }

  /** How many λ every model has been fitted at. */
  int reached() {
    return points.stream().mapToInt(List::size).min().orElseThrow();
  }

  /**
   * The largest over the models. A single model's fitter stays open, with the scan that it made.
   */
  double lambdaMax(LoadedJob job) {
    double largest = 0;
    for (int model = 0; model < job.models(); model++) {
      largest = Math.max(largest, open(job, model).fitter().lambdaMax());
    }
    if (job.models() > 1) {
      close();
    }
    return largest;
  }

  /**
   * Fits every model up to the point {@code end}. A single model's fitter stays open for the next
   * stretch; close this before the partitions serve another.
   */
  void advance(LoadedJob job, Grid grid, int end, Consumer<Solved> visitor) {
    for (int model = 0; model < job.models(); model++) {
      List<Outcome.Point> path = points.get(model);
      if (path.size() >= end || ended(path, grid)) {
        continue;
      }
      Open solving = open(job, model);
      while (path.size() < end && !ended(path, grid) && replay(model, visitor)) {
        tracker.stopIfRequested();
      }
      int first = path.size();
      while (path.size() < end && !ended(path, grid)) {
        solve(job, solving, grid, path.size() == first, visitor);
      }
      if (path.size() > first
          && end < grid.lambdas().length
          && (job.models() > 1 || !fold.isEmpty())) {
        Solution last = path.get(path.size() - 1).solution();
        List<Coefficients> x =
            outputs(solving.fitter(), last).stream().map(Output::joined).toList();
        starts.set(model, fitter -> fitter.warmStart(x, last.intercepts()));
      }
    }
  }

  /** The mean over the models and their outputs. */
  double meanNonzeros(int point) {
    return points.stream().mapToLong(path -> path.get(point).nonzeros()).average().orElseThrow()
        / points.get(0).get(point).solution().intercepts().size();
  }

  /** Passes over the points before this one, as if each had given the empty model. */
  void skipTo(int point) {
    Solution none =
        new Solution(Double.NaN, 0, Double.NaN, Double.NaN, 0, 0, 0, Solution.Ending.CONVERGED);
    for (List<Outcome.Point> path : points) {
      path.addAll(Collections.nCopies(point - path.size(), new Outcome.Point(none, 0, 0, 0)));
    }
  }

  /** Whether a path ends after this solution for want of rounds or time. */
  static boolean metLimit(Solution solution) {
    return !solution.converged() && solution.ending() != Solution.Ending.STALLED;
  }

  @Override
  public void close() {
    if (open != null) {
      open.fitter().close();
      open = null;
    }
  }

  private static boolean ended(List<Outcome.Point> path, Grid grid) {
    return !path.isEmpty()
        && (metLimit(path.get(path.size() - 1).solution())
            || path.get(path.size() - 1).nonzeros() > grid.maxNonzeros());
  }

  private Open open(LoadedJob job, int model) {
    if (open == null || open.model() != model) {
      close();
      Tracker.Watch watch = tracker.new Watch();
      open = new Open(model, job.fitter(model, watch), watch);
    }
    return open;
  }

  /** Takes the next point from the checkpoint, if it is there. */
  private boolean replay(int model, Consumer<Solved> visitor) {
    int point = points.get(model).size();
    Checkpoints.Saved done =
        fold.isEmpty() ? tracker.recall(stage(model, point)).orElse(null) : null;
    if (done == null) {
      return false;
    }
    Solution solution = ModelFile.solution(done.fields());
    List<Output> outputs = outputs(done, solution);
    starts.set(
        model,
        fitter -> {
          fitter.warmStart(outputs.stream().map(Output::joined).toList(), solution.intercepts());
          noteResumed();
        });
    deliver(
        new Outcome.Point(solution, solution.nonzeros(), solution.rounds(), tracker.seconds()),
        new Solved(model, point, outputs, () -> new double[0][]),
        visitor);
    return true;
  }

  private void solve(
      LoadedJob job, Open solving, Grid grid, boolean first, Consumer<Solved> visitor) {
    int model = solving.model();
    int point = points.get(model).size();
    Fitter fitter = solving.fitter();
    if (first && fold.isEmpty() && solving.watch().resume(fitter, stage(model, point))) {
      noteResumed();
    } else if (first) {
      starts.get(model).accept(fitter);
    }
    starts.set(model, unused -> {});
    solving
        .watch()
        .enter(title(job, model, point, grid), fold.isEmpty() ? stage(model, point) : null);
    Solution solution = fitter.solve(grid.lambdas()[point], () -> restore(solving, point));
    Outcome.Point solved = solving.watch().solved(solution);
    if (solution.converged() && fold.isEmpty() && job.models() * grid.lambdas().length > 1) {
      JsonObject fields = ModelFile.of(job.problem().family().name(), solution);
      tracker.remember(
          stage(model, point), fields, new double[0], sink -> save(fitter, solution, sink));
    }
    if (solution.ending() == Solution.Ending.INTERRUPTED) {
      tracker.stopIfRequested();
    }
    deliver(
        solved, new Solved(model, point, outputs(fitter, solution), fitter::allScores), visitor);
  }

  /** After a loss of state: from the point's checkpoint, or from that of the point before. */
  private boolean restore(Open solving, int point) {
    if (!fold.isEmpty()) {
      return false;
    }
    if (!solving.watch().resume(solving.fitter(), stage(solving.model(), point))) {
      Checkpoints.Saved before = tracker.recall(stage(solving.model(), point - 1)).orElse(null);
      if (before == null) {
        return false;
      }
      Solution solution = ModelFile.solution(before.fields());
      List<Coefficients> x = outputs(before, solution).stream().map(Output::joined).toList();
      solving.fitter().warmStart(x, solution.intercepts());
    }
    noteResumed();
    return true;
  }

  private static List<Output> outputs(Fitter fitter, Solution solution) {
    return IntStream.range(0, solution.intercepts().size())
        .mapToObj(
            k -> new Output(solution.intercepts().get(k), sink -> fitter.coefficients(k, sink)))
        .toList();
  }

  private static void save(Fitter fitter, Solution solution, Consumer<Coefficients> sink) {
    if (solution.intercepts().size() == 1) {
      fitter.coefficients(sink);
      return;
    }
    OutputList list = new OutputList(sink);
    IntStream.range(0, solution.intercepts().size())
        .forEach(k -> fitter.coefficients(k, part -> list.add(k, part)));
  }

  private static List<Output> outputs(Checkpoints.Saved done, Solution solution) {
    List<Double> intercepts = solution.intercepts();
    if (intercepts.size() == 1) {
      return List.of(new Output(solution.intercept(), done::parts));
    }
    List<Coefficients> x = OutputList.read(done.vector(), intercepts.size());
    return IntStream.range(0, x.size())
        .mapToObj(k -> new Output(intercepts.get(k), sink -> sink.accept(x.get(k))))
        .toList();
  }

  /**
   * A visitor that takes the coefficients settles their count: some may round to 0 in its units.
   */
  private void deliver(Outcome.Point point, Solved solved, Consumer<Solved> visitor) {
    long[] counts = new long[solved.outputs().size()];
    counts[0] = point.nonzeros();
    List<Output> counting =
        IntStream.range(0, counts.length)
            .mapToObj(k -> counting(solved.outputs().get(k), counts, k))
            .toList();
    visitor.accept(new Solved(solved.model(), solved.point(), counting, solved.scores()));
    long total = Arrays.stream(counts).sum();
    points
        .get(solved.model())
        .add(new Outcome.Point(point.solution(), total, point.rounds(), point.seconds()));
    if (counts.length > 1) {
      nonzerosByOutput.add(counts);
    }
  }

  private static Output counting(Output output, long[] counts, int at) {
    return new Output(
        output.intercept(),
        sink -> {
          counts[at] = 0;
          output
              .coefficients()
              .accept(
                  whole -> {
                    Coefficients part = whole.withoutZeros();
                    counts[at] += part.size();
                    sink.accept(part);
                  });
        });
  }

  private void noteResumed() {
    tracker.note("Continuing from the checkpoint, after round " + tracker.resumedFromRound());
  }

  /** Such as {@code fold 2/5 class "cat" lambda 3/100}. */
  private String title(LoadedJob job, int model, int point, Grid grid) {
    String which = job.models() == 1 ? "" : "  class " + Words.quote(job.classes().get(model));
    String of = grid.openEnded() ? "" : "/" + grid.lambdas().length;
    return (fold + which + (grid.lambdas().length == 1 ? "" : "  lambda " + (point + 1) + of))
        .strip();
  }

  private static String stage(int model, int point) {
    return "model-" + (model + 1) + "-lambda-" + (point + 1);
  }
}
