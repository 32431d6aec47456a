package dev.lariat.app;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.Curve.Estimate;
import dev.lariat.app.Curve.Miss;
import dev.lariat.app.Curve.Point;
import dev.lariat.objective.loss.Metric;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * K-fold cross-validation of a path. A fold is the one loaded matrix with the weight 0 on the rows
 * that it holds out, so means and deviations come from its training rows alone. With many classes
 * the loss is the mean of the classes' losses, and the accuracy is that of the highest score.
 */
public final class CrossValidation {
  public static final int DEFAULT_FOLDS = 5;

  private final Job job;
  private final int count;
  private final Folds folds;

  /** One fold's held-out loss and metric at each point that it reached, and its misses. */
  public record Fold(double[] losses, double[] metrics, List<Miss> misses) {}

  /** Follows the folds' paths. Folds, models and points count from 0. */
  public interface Observer {
    Observer SILENT = new Observer() {};

    /** Called before a fold's path of one model; the monitor watches that path's rounds. */
    default Monitor begin(int fold, int model) {
      return Monitor.SILENT;
    }

    default void solved(int fold, int model, int point, Solution solution) {}

    /** What an earlier run of the same job found for a fold, which is then not fitted again. */
    default Optional<Fold> recall(int fold) {
      return Optional.empty();
    }

    /** Called for each fold that this run fitted. */
    default void finished(int fold, Fold result) {}
  }

  /**
   * Deals the rows to the folds by the settings' seed, and fits nothing yet.
   *
   * @throws dev.lariat.base.BadInputException if a class has fewer rows than there are folds
   */
  public CrossValidation(Job job, int folds) {
    require(folds >= 2, "the number of folds must be at least 2");
    this.job = job;
    this.count = folds;
    this.folds = new Folds(job, folds);
  }

  /** The rows that a fold holds out, ascending. */
  public int[] heldOut(int fold) {
    return folds.heldOut(fold);
  }

  /** Fits the path on every fold. There is no curve if a monitor asked to stop. */
  public Optional<Curve> run(double[] lambdas, Observer observer) {
    List<Fold> results = new ArrayList<>();
    double[] reached = lambdas;
    for (int fold = 0; fold < count; fold++) {
      Optional<Fold> result = observer.recall(fold);
      if (result.isEmpty()) {
        result = fit(fold, reached, observer);
      }
      if (result.isEmpty()) {
        return Optional.empty();
      }
      results.add(result.get());
      reached = Arrays.copyOf(reached, Math.min(reached.length, result.get().losses().length));
    }
    return Optional.of(curve(reached, results));
  }

  private Optional<Fold> fit(int fold, double[] lambdas, Observer observer) {
    Job training = job.withWeights(folds.trainingWeights(fold));
    HeldOut heldOut = new HeldOut(job, folds.heldOut(fold), lambdas.length);
    List<Miss> misses = new ArrayList<>();
    double[] reached = lambdas;
    for (int model = 0; model < job.models(); model++) {
      List<Solution> path = path(training, fold, model, reached, heldOut, observer);
      if (path.get(path.size() - 1).ending() == Solution.Ending.INTERRUPTED) {
        return Optional.empty();
      }
      reached = Arrays.copyOf(reached, path.size());
      for (int point = 0; point < path.size(); point++) {
        if (!path.get(point).converged()) {
          misses.add(new Miss(fold, model, point, path.get(point)));
        }
      }
    }
    Fold result =
        new Fold(
            Arrays.copyOf(heldOut.losses(), reached.length),
            Arrays.copyOf(heldOut.metrics(), reached.length),
            misses);
    observer.finished(fold, result);
    return Optional.of(result);
  }

  private Curve curve(double[] lambdas, List<Fold> results) {
    double[] shares = folds.shares();
    Metric metric = job.problem().family().metrics().get(0);
    List<Miss> misses = results.stream().flatMap(fold -> fold.misses().stream()).toList();
    List<Point> points = new ArrayList<>();
    for (int point = 0; point < lambdas.length; point++) {
      int at = point;
      double[] losses = results.stream().mapToDouble(fold -> fold.losses()[at]).toArray();
      double[] metrics = results.stream().mapToDouble(fold -> fold.metrics()[at]).toArray();
      points.add(
          new Point(
              lambdas[at],
              Estimate.of(job.problem().family().meanLoss(), losses, shares),
              Estimate.of(metric, metrics, shares),
              (int) misses.stream().filter(miss -> miss.point() == at).count()));
    }
    return new Curve(points, metric.name(), misses);
  }

  private static List<Solution> path(
      Job training, int fold, int model, double[] lambdas, HeldOut heldOut, Observer observer) {
    try (Fitter fitter = training.fitter(model, observer.begin(fold, model))) {
      return LambdaPath.solve(
          fitter,
          lambdas,
          (point, solution) -> {
            heldOut.add(model, point, fitter.scores());
            observer.solved(fold, model, point, solution);
          });
    }
  }
}
