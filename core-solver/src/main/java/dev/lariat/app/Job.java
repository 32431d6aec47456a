package dev.lariat.app;

import dev.lariat.engine.Partitions;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import java.util.List;

/**
 * Loaded data and what to fit on it: one model, or with more than two classes one model a class.
 * Each {@link Fitter} that it opens has the settings' limits to itself.
 *
 * @param problem with two classes its labels are −1 and +1, with more the classes' positions
 * @param classes the classes' names in the order of their labels; none for a regression
 */
public record Job(
    Partitions partitions,
    Problem problem,
    List<String> classes,
    Settings settings,
    Method method) {

  public Job {
    classes = List.copyOf(classes);
    if (problem.loss().classifies() ? classes.size() < 2 : !classes.isEmpty()) {
      throw new IllegalArgumentException(
          classes.size() + " classes do not fit the " + problem.loss().name() + " loss");
    }
  }

  public int models() {
    return classes.size() > 2 ? classes.size() : 1;
  }

  /** The problem that one of the models solves. */
  public Problem problemOf(int model) {
    return models() == 1 ? problem : with(OneVsRest.targets(problem.targets(), model));
  }

  /** Opens a fitter. Close it before the next is opened. */
  public Fitter fitter(int model, Monitor monitor) {
    return new Fitter(partitions, problemOf(model), settings, method, monitor);
  }

  /** The smallest λ at which every penalised coefficient of every model is 0. */
  public double lambdaMax(Monitor monitor) {
    double largest = 0;
    for (int model = 0; model < models(); model++) {
      try (Fitter fitter = fitter(model, monitor)) {
        largest = Math.max(largest, fitter.lambdaMax());
      }
    }
    return largest;
  }

  /** The position of a row's class among the classes, or 0 in a regression. */
  int classOf(int row) {
    double label = problem.targets().labels()[row];
    return classes.isEmpty() ? 0 : (int) Math.max(0, label);
  }

  Job withWeights(double[] weights) {
    Targets targets = problem.targets();
    Problem weighted = with(new Targets(targets.labels(), weights, targets.offsets()));
    return new Job(partitions, weighted, classes, settings, method);
  }

  private Problem with(Targets targets) {
    return new Problem(problem.loss(), targets, problem.penalty(), problem.intercept());
  }
}
