package dev.lariat.solve.reference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.IterationBounds;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.reference.sampling.Sampling;
import dev.lariat.solve.reference.sampling.Subsets;
import dev.lariat.solve.reference.theory.Isotonicity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The papers' theorems, on problems whose constants are computed from dense matrices. */
class TheoremsTest {
  private static final int N = 5;
  private static final int RUNS = 100;
  private static final double RISK = 0.1;
  private static final double LAMBDA = 0.05;
  private static final double[] P = {0.1, 0.3, 0.2, 0.25, 0.15};
  private static final Sampling GIVEN =
      new Sampling.Given(new Coefficients(new long[] {0, 1, 2, 3, 4}, P));

  private final Dense data = Dense.random(11, 16, N, new SquaredLoss());
  private final double[] lipschitz = data.lipschitz();

  /** One objective with its optimum, and the aim of bringing the error to a share of its start. */
  private final class Case {
    final double lambda;
    final double l1Ratio;
    final double[] best;
    final double initialError;
    final double accuracy;
    final IterationBounds bounds;

    Case(double lambda, double l1Ratio, double share) {
      this.lambda = lambda;
      this.l1Ratio = l1Ratio;
      best = data.optimum(lambda, l1Ratio);
      initialError = error(new double[N]);
      accuracy = share * initialError;
      bounds = IterationBounds.of(initialError, accuracy, RISK);
    }

    double error(double[] x) {
      return data.objective(x, lambda, l1Ratio) - data.objective(best, lambda, l1Ratio);
    }

    /** By equation (12), the level set lies within this squared radius. */
    double squaredRadius(double[] weights) {
      return 2 * initialError / data.convexity(weights);
    }

    double[] errors(Algorithm algorithm, double updates) {
      return IntStream.range(0, RUNS)
          .mapToDouble(
              seed -> {
                LocalProblem problem = data.alone(lambda, l1Ratio, new double[N]);
                algorithm.run(problem, 0, (long) updates, new SplittableRandom(seed));
                return error(problem.x());
              })
          .toArray();
    }

    void assertEnough(Algorithm algorithm, double updates) {
      assertThat(misses(algorithm, updates)).isLessThanOrEqualTo(RISK);
      assertThat(misses(algorithm, 2)).as("the aim is not met by chance").isGreaterThan(RISK);
    }

    private double misses(Algorithm algorithm, double updates) {
      return Arrays.stream(errors(algorithm, updates)).filter(error -> error > accuracy).count()
          / (double) RUNS;
    }
  }

  @Test
  void theorem5IsMissedAtMostWithItsRisk() {
    Case lasso = new Case(LAMBDA, 1, 0.05);
    lasso.assertEnough(new Ucdc(), lasso.bounds.ucdc(N, lasso.squaredRadius(lipschitz)));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 20, 60})
  void theorem7BoundsTheMeanError(int iterations) {
    Case net = new Case(LAMBDA, 0.5, 0.5);
    assertThat(Arrays.stream(net.errors(new Ucdc(), iterations)).average().orElseThrow())
        .isLessThan(
            net.bounds.ucdcExpectedError(
                N, data.convexity(lipschitz), penaltyConvexity(), iterations));
  }

  @Test
  void theorem8IsMissedAtMostWithItsRisk() {
    Case net = new Case(LAMBDA, 0.5, 1e-9);
    net.assertEnough(
        new Ucdc(),
        net.bounds.ucdcStronglyConvex(N, data.convexity(lipschitz), penaltyConvexity()));
  }

  @Test
  void theorem10IsMissedAtMostWithItsRisk() {
    Case lasso = new Case(LAMBDA, 1, 0.02);
    double distance =
        IntStream.range(0, N).mapToDouble(j -> lipschitz[j] * lasso.best[j] * lasso.best[j]).sum();
    lasso.assertEnough(
        new Ucdc(lasso.accuracy / distance), lasso.bounds.ucdcRegularized(N, distance));
  }

  @Test
  void theorem12IsMissedAtMostWithItsRisk() {
    Case smooth = new Case(0, 1, 0.05);
    smooth.assertEnough(new Rcds(GIVEN), smooth.bounds.rcds(smooth.squaredRadius(overP())));
  }

  @Test
  void theorem13IsMissedAtMostWithItsRisk() {
    Case smooth = new Case(0, 1, 1e-9);
    smooth.assertEnough(new Rcds(GIVEN), smooth.bounds.rcdsStronglyConvex(data.convexity(overP())));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, N})
  void nsyncsTheorem3IsMissedAtMostWithItsRisk(int tau) {
    Case ridge = new Case(1, 0, 1e-9);
    double[] v = {1, 1, 1, 1, 1};
    double complexity = IterationBounds.nsyncComplexity(lipschitz, v, tau, N);
    ridge.assertEnough(new Nsync(Subsets.nice(tau), false), tau * ridge.bounds.nsync(complexity));
  }

  @Test
  void optimalSerialNsyncNeedsOnlyTheLowerBound() {
    Case ridge = new Case(1, 0, 1e-9);
    double least =
        IterationBounds.nsyncLeastComplexity(lipschitz, new double[] {1, 1, 1, 1, 1}, 1, N);
    ridge.assertEnough(new Nsync(Subsets.nice(1), true), ridge.bounds.nsync(least));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void underIsotonicityCcmBeatsCcdBeatsIstaAtEveryIteration(long seed) {
    boolean fromAbove = seed % 2 == 0;
    Dense graph = laplacian(seed, fromAbove ? -1 : 1);
    int d = graph.columns();
    double lambda = 1e-3;
    double[] best = graph.optimum(lambda, 1);
    double least = graph.objective(best, lambda, 1);
    double promise = graph.gradientLipschitz() * Arrays.stream(best).map(v -> v * v).sum() / 2;
    LocalProblem ista = graph.alone(lambda, 1, new double[d]);
    LocalProblem ccd = graph.alone(lambda, 1, new double[d]);
    LocalProblem ccm = graph.alone(lambda, 1, new double[d]);
    SplittableRandom unused = new SplittableRandom(0);
    for (int k = 1; k <= 20; k++) {
      new Ista().run(ista, 0, d, unused);
      new Ccd(StepConstant.GRADIENT).run(ccd, 0, d, unused);
      new Ccm().run(ccm, 0, d, unused);
      assertThat(
              new double[] {
                graph.objective(ccm.x(), lambda, 1),
                graph.objective(ccd.x(), lambda, 1),
                graph.objective(ista.x(), lambda, 1),
                least + promise / k
              })
          .isSorted()
          .doesNotHaveDuplicates();
    }
    assertThat(verdict(graph)).contains(fromAbove ? "is a supersolution" : "is a subsolution");
  }

  @Test
  void theCheckSaysWhichConditionFails() {
    Dense graph = laplacian(1, 1);
    graph.y()[0] = -5;
    assertThat(verdict(graph)).contains("neither");
    double[][] a = {{1, -1, 0}, {0, 2, 1}, {1, 0, -1}, {0, 1, -1}};
    assertThat(verdict(new Dense(a, new double[] {1, 1, 1, 1}, new SquaredLoss())))
        .contains("features 1 and 2");
  }

  @Test
  void entriesOfOneSignMayCancelOnlyInAQuadratic() {
    Dense cancels = new Dense(new double[][] {{1, 1}, {1, -2}}, new double[2], new SquaredLoss());
    double[] weights = {0.5, 0.5};
    assertThat(Isotonicity.violation(cancels.block(), weights, true)).isEmpty();
    assertThat(Isotonicity.violation(cancels.block(), weights, false))
        .contains(new Isotonicity.Pair(0, 1));
  }

  private static String verdict(Dense problem) {
    return problem
        .fit(
            new PrimalMethod(new Ccm(), RoundPlan.DEFAULT, true),
            problem.problem(PenaltyShape.elasticNet(1), false),
            1e-3,
            1,
            Settings.DEFAULT)
        .notes()
        .get(0);
  }

  /** A row for each node and each edge of a graph: the Hessian is a Laplacian plus a diagonal. */
  private static Dense laplacian(long seed, double sign) {
    int d = 8;
    SplittableRandom random = new SplittableRandom(seed);
    List<double[]> rows = new ArrayList<>();
    double[] y = new double[3 * d];
    for (int r = 0; r < y.length; r++) {
      double[] row = new double[d];
      row[r % d] = r < d ? 0.5 : random.nextDouble(0.5, 2);
      if (r < d) {
        y[r] = sign * random.nextDouble(1, 2);
      } else {
        row[(r + 1 + random.nextInt(d - 1)) % d] = -row[r % d];
      }
      rows.add(row);
    }
    return new Dense(rows.toArray(double[][]::new), y, new SquaredLoss());
  }

  private double penaltyConvexity() {
    return LAMBDA / 2 / Arrays.stream(lipschitz).max().orElseThrow();
  }

  private double[] overP() {
    return IntStream.range(0, N).mapToDouble(j -> lipschitz[j] / P[j]).toArray();
  }
}
