package dev.lariat.app;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.files.JsonObject;
import dev.lariat.objective.loss.Labels;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All that a job found, but for the coefficients.
 *
 * @param paths by model, its fits at falling λ; a single one for {@code fit}. Where the classes are
 *     {@link #joint}, each has the same fits with its own intercept and non-zeros
 * @param planned how many λ were to be fitted
 * @param lambdaMax NaN where it was not needed
 * @param separations a warning for each way in which some fit had no optimum
 * @param facts the fields that every {@code model.json} of the job ends with
 */
public record Outcome(
    Job job,
    List<String> classes,
    List<List<Point>> paths,
    int planned,
    Optional<Curve> curve,
    double lambdaMax,
    long rounds,
    List<String> separations,
    JsonObject facts) {
  /** The warning for a model without coefficients. */
  public static final String EMPTY_MODEL =
      "every coefficient is 0 at this lambda; try --lambda-ratio 0.01";

  /** In the place of a model's number: the sum over the classes' models. */
  static final int WHOLE = -1;

  /** One fit, with the rounds and the seconds of the whole job up to its end. */
  public record Point(Solution solution, long nonzeros, long rounds, double seconds) {}

  /** The fits of the one model, or their sums over the classes. */
  public List<Point> path() {
    int reached = paths.stream().mapToInt(List::size).min().orElseThrow();
    return IntStream.range(0, reached).mapToObj(point -> at(WHOLE, point)).toList();
  }

  /** The point of the job's own model: that which the curve chose, or else the last. */
  public int chosen() {
    boolean best = job.get(Options.CHOOSE).equals("best");
    return curve.map(it -> best ? it.best() : it.oneStandardError()).orElse(path().size() - 1);
  }

  /** A fit, or a sum of fits. Where a limit ended a path earlier, its last model stands in. */
  public Point at(int model, int point) {
    if (model != WHOLE || paths.size() == 1) {
      return paths.get(Math.max(0, model)).get(clamped(Math.max(0, model), point));
    }
    List<Point> parts = IntStream.range(0, paths.size()).mapToObj(k -> at(k, point)).toList();
    List<Solution> solutions = parts.stream().map(Point::solution).toList();
    long nonzeros = parts.stream().mapToLong(Point::nonzeros).sum();
    long until = parts.get(parts.size() - 1).rounds();
    // One-vs-rest problems are independent, so the sum of their gaps bounds that of their sum.
    List<Solution> solves = joint() ? solutions.subList(0, 1) : solutions;
    Solution sum =
        new Solution(
            solutions.get(0).lambda(),
            joint() ? solutions.stream().map(Solution::intercept).toList() : List.of(Double.NaN),
            solves.stream().mapToDouble(Solution::objective).sum(),
            solves.stream().mapToDouble(Solution::gap).sum(),
            nonzeros,
            until,
            solves.stream().mapToLong(Solution::scans).sum(),
            ending(solves),
            solves.stream().mapToDouble(Solution::stationarity).max().orElseThrow(),
            // Other classes may have an optimum.
            solves.stream()
                .flatMap(it -> it.separation().stream())
                .findFirst()
                .map(found -> new Separation(found.features(), found.count(), false)));
    return new Point(sum, nonzeros, until, joint() ? parts.get(0).seconds() : Double.NaN);
  }

  /** Whether the classes' coefficients come from one fit, as those of a multinomial model do. */
  public boolean joint() {
    return job.loss().labels() == Labels.CLASSES;
  }

  /** The chosen model's solution, or the sum of the classes'. */
  public Solution solution() {
    return at(WHOLE, chosen()).solution();
  }

  /** Every fit that ended short of the tolerance, those on folds last. */
  public List<Solution> misses() {
    Stream<Solution> own =
        (joint() ? path().stream() : paths.stream().flatMap(List::stream)).map(Point::solution);
    return Stream.concat(
            own.filter(it -> !it.converged()), curve.stream().flatMap(it -> it.misses().stream()))
        .toList();
  }

  /** What a user should know, beside the misses. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(separations);
    if (job.command() == Job.Command.FIT
        && solution().nonzeros() == 0
        && solution().converged()
        && lambdaMax != 0) {
      warnings.add(EMPTY_MODEL);
    }
    int last = path().size() - 1;
    if (curve.isPresent()
        && misses().isEmpty()
        && curve.get().best() == last
        && last > 0
        && !job.openEnded()) {
      String advice =
          last + 1 < planned || curve.get().points().size() < planned
              ? "try a higher --max-nonzeros"
              : job.has(Options.LAMBDA_LIST)
                  ? "add smaller ones to --lambda-list"
                  : "--lambda-min-ratio auto goes on until the held-out loss has turned";
      warnings.add("the best lambda is the smallest that was tried; " + advice);
    }
    return warnings;
  }

  /** The last ending that is not convergence, if there is one. */
  public static Solution.Ending ending(List<Solution> solutions) {
    return solutions.stream()
        .map(Solution::ending)
        .reduce(
            Solution.Ending.CONVERGED,
            (old, next) -> next == Solution.Ending.CONVERGED ? old : next);
  }

  /** Why a solver stopped, as a warning. */
  public static String reason(Solution.Ending ending) {
    return switch (ending) {
      case OUT_OF_ROUNDS -> "stopped at --max-rounds, before the tolerance was met";
      case OUT_OF_TIME -> "stopped at --max-seconds, before the tolerance was met";
      case STALLED -> "stopped because the rounds made no more progress";
      case INTERRUPTED -> "stopped by a signal, before the tolerance was met";
      case CONVERGED -> "the tolerance was met";
    };
  }

  int clamped(int model, int point) {
    return Math.min(point, paths.get(model).size() - 1);
  }

  /**
   * The fields of one {@code model.json}.
   *
   * @param own whether it is the job's own model, and not one on its path
   */
  JsonObject fields(int model, int at, boolean own) {
    Point point = at(model, at);
    boolean top = own && (model == WHOLE || paths.size() == 1);
    JsonObject fields =
        ModelFile.of(job.loss().name(), point.solution())
            .put("rounds", top ? rounds : point.rounds())
            .put("nonzeros", point.nonzeros());
    if (own && curve.isPresent()) {
      fields.put("crossValidation", describe(curve.get()));
    }
    if (paths.size() == 1) {
      fields.putPresent("classes", classes.isEmpty() ? null : classes);
    } else if (joint()) {
      ModelFile.joint(fields)
          .putPresent("multiclass", model == WHOLE ? job.loss().name() : null)
          .put("classes", model == WHOLE ? classes : List.of(classes.get(model)));
    } else if (model == WHOLE) {
      fields.put("multiclass", "ovr").put("classes", classes);
    } else {
      fields.put("classes", List.of("not " + classes.get(model), classes.get(model)));
    }
    JsonObject seconds = facts.object("seconds");
    fields.putAll(facts);
    return top || model == WHOLE
        ? fields
        : fields.put(
            "seconds",
            ModelFile.seconds(seconds.number("read"), point.seconds(), seconds.number("total")));
  }

  private JsonObject describe(Curve found) {
    return new JsonObject()
        .put("folds", job.has(Options.VALIDATION) ? 0 : job.get(Options.FOLDS))
        .put("metric", found.metric().name())
        .put("chosenBy", found.byMetric() ? found.metric().name() : "loss")
        .put("bestLambda", found.points().get(found.best()).lambda())
        .put("oneStandardErrorLambda", found.points().get(found.oneStandardError()).lambda())
        .put("chosen", job.get(Options.CHOOSE))
        .put("unconvergedFits", found.misses().size());
  }
}
