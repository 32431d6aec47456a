package dev.lariat.spark;

import dev.lariat.app.Fitter;
import dev.lariat.data.load.Layout;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.workingset.LayoutMethod;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** One small fit in rounds by rows, with more columns than the metric's head takes. */
final class RowFit {
  private static final int ROWS = 600;
  private static final int COUNT = 3;

  private RowFit() {}

  /** Every bit of the result. */
  static String on(Engine engine, Consumer<Progress> afterRound) {
    double[] labels = new SplittableRandom(1).doubles(ROWS).map(u -> u < 0.4 ? -1 : 1).toArray();
    PenaltyShape penalty = PenaltyShape.elasticNet(0.5).withStandardize(true);
    Problem problem = new Problem(new LogisticLoss(), new Targets(labels), penalty, true);
    Settings settings = Settings.DEFAULT.withRoundsBy(Layout.ROWS).withTolerance(1e-2);
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            afterRound.accept(progress);
          }
        };
    try (Partitions partitions =
            engine.partitions(
                engine.spread("columns", COUNT, new RandomColumns(ROWS, 120, 1)), ROWS);
        Fitter fitter = new Fitter(partitions, problem, settings, new LayoutMethod(), monitor)) {
      Solution solution = fitter.solve(0.005);
      StringBuilder result = new StringBuilder(solution.toString());
      fitter.coefficients(
          part ->
              result.append(Arrays.toString(part.ids())).append(Arrays.toString(part.values())));
      return result.append(Arrays.toString(fitter.scores())).toString();
    }
  }
}
