package dev.lariat.solve.models;

import static dev.lariat.solve.models.Instance.TIGHT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.MultinomialLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Snapshot;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.models.Instance.Fitted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultinomialTest {
  static LongStream seeds() {
    return LongStream.range(0, 12);
  }

  /**
   * The logistic coefficient is d = x₁ − x₀. At best |x₀| + |x₁| = |d| and x₀² + x₁² = d²/2, so the
   * L1 weight stays, or as a norm falls by √2, and the ridge weight halves.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void twoClassesGiveTheLogisticModelAtTheMatchingLambda(long seed) {
    Instance drawn = Instance.of(new LogisticLoss(), seed).unbounded();
    Targets signs = drawn.problem().targets().withOffsets(null);
    boolean together = seed % 2 == 0;
    double l1 = drawn.shape().l1Ratio() / (together ? Math.sqrt(2) : 1);
    double l2 = (1 - drawn.shape().l1Ratio()) / 2;
    Fitted logistic =
        drawn
            .with(new LogisticLoss(), signs, drawn.shape().withL1Ratio(l1 / (l1 + l2)))
            .at(drawn.lambda() * (l1 + l2))
            .fit(TIGHT, 1);
    Targets positions =
        signs.withLabels(Arrays.stream(signs.labels()).map(y -> (y + 1) / 2).toArray());
    Fitted two =
        drawn
            .with(new MultinomialLoss(), positions, drawn.shape())
            .with(new Variant(null, together, false))
            .fit(TIGHT, 2);
    assertThat(two.solution().objective())
        .isCloseTo(logistic.solution().objective(), within(1e-10));
    for (int j = 0; j < drawn.width(); j++) {
      assertThat(two.x()[1][j] - two.x()[0][j]).isCloseTo(logistic.x()[0][j], within(1e-4));
    }
    List<Double> intercepts = two.solution().intercepts();
    assertThat(intercepts.get(1) - intercepts.get(0))
        .isCloseTo(logistic.solution().intercept(), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHundredClassesConvergeToTheSameBitsOnAnyThreads(boolean together) {
    Random random = new Random(1);
    double[][] rows = new double[1500][30];
    double[] labels = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      labels[i] = i % 100;
      rows[i][i % 10] = 1;
      rows[i][10 + i % 100 / 10] = 1;
      rows[i][random.nextInt(30)] += random.nextGaussian();
    }
    PenaltyShape shape = PenaltyShape.elasticNet(1).withVariant(new Variant(null, together, false));
    Instance data =
        new Instance(
            rows, new Problem(new MultinomialLoss(), new Targets(labels), shape, true), 0.003);
    Fitted one = data.fit(TIGHT.withTolerance(1e-7), 3);
    assertThat(one.solution().converged()).isTrue();
    Definition definition = new Definition(data);
    assertThat(definition.objective(definition.variables(one)))
        .isCloseTo(one.solution().objective(), within(1e-12))
        .isLessThan(Math.log(100) - 0.1);
    assertThat(data.fit(TIGHT.withTolerance(1e-7).withThreads(3), 3).x()).isDeepEqualTo(one.x());
    assertThat(!together || one.solution().nonzeros() % 100 == 0).isTrue();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSnapshotAndAWarmStartBothContinueFromTheSameModel(long seed) {
    Instance data = Instance.of(new MultinomialLoss(), seed);
    List<Coefficients> parts = new ArrayList<>();
    double[][] scalars = new double[1][];
    Monitor saver =
        new Monitor() {
          @Override
          public void safePoint(Snapshot snapshot) {
            parts.clear();
            snapshot.variables(parts::add);
            scalars[0] = snapshot.scalars();
          }
        };
    Fitted cut;
    try (Solver solver = data.solver(TIGHT.withGatherLimit(0).withMaxRounds(7), 3, saver)) {
      cut = data.solve(solver);
    }
    for (boolean warm : new boolean[] {cut.solution().converged(), true}) {
      try (Solver solver = data.solver(TIGHT.withMaxRounds(2), 2, Monitor.SILENT)) {
        if (warm) {
          solver.warmStart(
              Arrays.stream(cut.x()).map(x -> new Coefficients(data.ids(), x)).toList(),
              cut.solution().intercepts());
        } else {
          solver.resume(Coefficients.join(parts), scalars[0]);
        }
        assertThat(solver.solve(data.lambda()).objective())
            .isCloseTo(cut.solution().objective(), within(1e-13));
      }
    }
  }

  /** One indicator column: the unpenalised model reproduces both groups' class shares. */
  @Test
  void withoutAPenaltyTheProbabilitiesAreTheObservedShares() {
    double[][] rows = {{0}, {0}, {0}, {0}, {1}, {1}, {1}, {1}, {1}};
    Targets targets = new Targets(new double[] {0, 0, 1, 2, 0, 1, 2, 2, 2});
    Problem problem = new Problem(new MultinomialLoss(), targets, PenaltyShape.elasticNet(1), true);
    Solution solution = new Instance(rows, problem, 0).fit(TIGHT, 1).solution();
    double entropy = 2 * Math.log(2) + 2 * Math.log(4) + 2 * Math.log(5) + 3 * Math.log(5 / 3.0);
    assertThat(solution.converged()).isTrue();
    assertThat(solution.gap()).isNaN();
    assertThat(solution.objective()).isCloseTo(entropy / 9, within(1e-12));
  }
}
