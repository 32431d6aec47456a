package dev.lariat.spark;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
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
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One small fit in rounds by rows, with more columns than the metric's head takes. */
final class RowFit {
  private static final int ROWS = 600;
  private static final int COUNT = 3;
  private static final int EACH = 120;

  private RowFit() {}

  /** The last partition has three nested one-hot fields, which make families. */
  private static ColumnSource columns(int partition) {
    if (partition < COUNT) {
      return new RandomColumns(ROWS, EACH, 1).run(partition);
    }
    int[] starts =
        IntStream.rangeClosed(0, 3 * ROWS).filter(e -> e % ROWS % (6 << (e / ROWS)) == 0).toArray();
    long[] ids = LongStream.range(0, starts.length - 1).map(j -> j + COUNT * EACH).toArray();
    double[] ones = new double[3 * ROWS];
    Arrays.fill(ones, 1);
    int[] rows = IntStream.range(0, 3 * ROWS).map(e -> e % ROWS).toArray();
    return new ResidentColumns(ColumnBlock.of(ids, starts, rows, ones));
  }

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
            engine.partitions(engine.spread("columns", COUNT + 1, RowFit::columns), ROWS);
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
