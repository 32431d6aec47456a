package dev.lariat.app;

import dev.lariat.data.load.RowTargets;
import dev.lariat.engine.Partitions;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import java.util.Arrays;
import java.util.List;

/**
 * A job on loaded data: one model to fit, or for one-vs-rest one per class, against all the others.
 * Each {@link Fitter} that it opens has the settings' limits to itself.
 *
 * @param problem its labels are those of {@link Labelled}
 * @param classes the classes' names in the order of their labels; none for a regression
 */
record LoadedJob(
    Partitions partitions,
    Problem problem,
    List<String> classes,
    Settings settings,
    Method method) {
  int models() {
    return classes.size() > 2 && outputs() == 1 ? classes.size() : 1;
  }

  /** The scores per row of each model. */
  int outputs() {
    return problem.family().labels() == Labels.CLASSES ? classes.size() : 1;
  }

  /** The targets that one of the models has for these rows. */
  Targets targetsOf(int model, Targets rows) {
    return models() == 1 ? rows : againstRest(model, rows);
  }

  private static Targets againstRest(int model, Targets rows) {
    return rows.withLabels(
        Arrays.stream(rows.labels()).map(label -> label == model ? 1 : -1).toArray());
  }

  /** Opens a fitter. Close it before the next is opened. */
  Fitter fitter(int model, Monitor monitor) {
    Problem own =
        models() == 1
            ? problem
            : with(
                problem.rows().changed(rows -> againstRest(model, rows)),
                problem.penalty().withBounds(List.of(problem.penalty().boundsOf(model))));
    return new Fitter(partitions, own, settings, method, monitor);
  }

  /** The same job with other weights, on partitions over the same columns. */
  LoadedJob on(Partitions other, double[] weights) {
    return new LoadedJob(
        other,
        with(RowTargets.of(problem.targets().withWeights(weights)), problem.penalty()),
        classes,
        settings,
        method);
  }

  private Problem with(RowTargets targets, PenaltyShape penalty) {
    return new Problem(problem.family(), targets, penalty, problem.intercept());
  }
}
