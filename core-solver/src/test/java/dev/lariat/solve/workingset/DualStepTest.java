package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.workingset.newton.Finish;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DualStepTest {
  private static final int WIDTH = 40;
  private static final double LAMBDA = 0.01;
  private static final double GOAL = 1e-7;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itsPointProvesAGapThatTheGradientCannot(boolean intercept) {
    Random random = new Random(5);
    double[][] rows = RandomProblem.matrix(random, 17_000, WIDTH);
    Arrays.stream(rows).forEach(row -> Vectors.shift(row, 0.5));
    double[] labels = RandomProblem.labels(random, rows, new SquaredLoss());
    MeanLoss loss = new MeanLoss(new SquaredLoss(), new Targets(labels), Workers.SERIAL);
    ColumnList columns = ColumnList.of(RandomProblem.columns(rows));
    double[] ones = new double[WIDTH];
    Arrays.fill(ones, 1);
    Expansion empty = loss.expand(new double[rows.length]);
    Finish.Result result =
        new Finish(
                loss,
                new Problem(
                    loss.loss(), new Targets(labels), PenaltyShape.elasticNet(1), intercept),
                Workers.SERIAL,
                1,
                1)
            .solve(
                columns,
                new Penalty(PenaltyShape.elasticNet(1), LAMBDA, columns.ids(), ones),
                new Finish.Point(new double[WIDTH], 0, empty, empty.value()),
                null,
                new Finish.Goal(GOAL, false, 0, GOAL),
                () -> false);

    double objective = result.point().objective();
    assertThat(objective - dualValue(rows, labels, result.dual())).isBetween(0.0, GOAL);
    assertThat(objective - dualValue(rows, labels, result.point().loss().slopes()))
        .isGreaterThan(GOAL);
    if (intercept) {
      assertThat(Vectors.sum(result.dual())).isCloseTo(0, within(1e-14));
    }
  }

  /** The lasso's dual, −θ·y − m‖θ‖²/2, at the largest multiple of θ with ‖Aᵀθ‖∞ ≤ λ. */
  private static double dualValue(double[][] rows, double[] labels, double[] dual) {
    double[] products = new double[WIDTH];
    for (int i = 0; i < rows.length; i++) {
      Vectors.add(products, dual[i], rows[i]);
    }
    double t = Math.min(1, LAMBDA / Vectors.largestSize(products));
    return -t * Vectors.dot(dual, labels) - rows.length * t * t * Vectors.dot(dual, dual) / 2;
  }
}
