package dev.lariat.solve.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Seeds;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SquaredHingeLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.reference.sampling.AliasTable;
import dev.lariat.solve.reference.sampling.Sampling;
import dev.lariat.solve.reference.sampling.Subsets;
import dev.lariat.solve.reference.sampling.TwoTier;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each method beside its paper's formula, evaluated on dense arrays with the same draws. */
class StepsTest {
  private static final int N = 6;
  private static final int UPDATES = 4 * N;
  private static final double LAMBDA = 0.03;

  private final SplittableRandom random = new SplittableRandom(7);
  private final double[] x = new double[N];

  static Stream<Dense> problems() {
    return Stream.of(new SquaredLoss(), new LogisticLoss(), new SquaredHingeLoss())
        .map(loss -> Dense.random(3, 20, N, loss));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void ucdcWithOnePartitionIsAlgorithm2AcrossRounds(Dense data) {
    Settings settings = Settings.DEFAULT.withTolerance(0).withMaxRounds(10);
    Dense.Result result =
        data.fit(
            new PrimalMethod(new Ucdc()),
            data.problem(PenaltyShape.elasticNet(1), false),
            LAMBDA,
            1,
            settings);
    double[] objectives = result.objectives("update");
    assertThat(objectives).hasSizeGreaterThan(2);
    for (int round = 0; round < objectives.length; round++) {
      SplittableRandom stream = Seeds.stream(settings.seed(), round, 0);
      for (int k = 0; k < N; k++) {
        int j = stream.nextInt(N);
        step(data, j, data.lipschitz()[j]);
      }
      assertThat(objectives[round]).isCloseTo(data.objective(x, LAMBDA, 1), within(1e-13));
    }
    assertThat(result.x()).containsExactly(x, within(1e-13));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void rcdcDrawsByAPowerOfTheConstantsUntilTheSwitch(Dense data) {
    double[] lipschitz = data.lipschitz();
    AliasTable table = new AliasTable(Arrays.stream(lipschitz).map(Math::sqrt).toArray());
    for (int k = 0; k < UPDATES; k++) {
      int j = k < 2.5 * N ? table.draw(random) : random.nextInt(N);
      step(data, j, lipschitz[j]);
    }
    assertFollows(new Rcdc(new Sampling.Lipschitz(0.5, 2.5)), data, 1);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void regularisedUcdcTakesTheStepsOfEquation39(Dense data) {
    double mu = 0.4;
    double[] start = {1, -1, 0.5, 0, 2, 0};
    System.arraycopy(start, 0, x, 0, N);
    for (int k = 0; k < UPDATES; k++) {
      int j = random.nextInt(N);
      double l = data.lipschitz()[j];
      double pull = l * x[j] - data.partial(x, j) + mu * l * start[j];
      x[j] = Dense.shrink(pull, LAMBDA) / (l + mu * l);
    }
    LocalProblem problem = data.alone(LAMBDA, 1, start);
    new Ucdc(mu).run(problem, 0, UPDATES, new SplittableRandom(7));
    assertThat(problem.x()).containsExactly(x, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void rcdsTakesGradientStepsOnLossAndRidge(Dense data) {
    for (int k = 0; k < UPDATES; k++) {
      int j = random.nextInt(N);
      x[j] -= (data.partial(x, j) + LAMBDA * x[j]) / (data.lipschitz()[j] + LAMBDA);
    }
    assertFollows(new Rcds(Sampling.UNIFORM), data, 0);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void nsyncMovesItsSetFromOnePointWithTheStepsOfTheorem6(Dense data) {
    int tau = 3;
    double ridge = LAMBDA / 2;
    long omega =
        Arrays.stream(data.a())
            .mapToLong(row -> Arrays.stream(row).filter(value -> value != 0).count())
            .max()
            .orElseThrow();
    double theta = 1 + (tau - 1.0) * (double) (omega - 1) / (N - 1);
    int[] drawn = new int[tau];
    for (int k = 0; k < UPDATES / tau; k++) {
      TwoTier.nice(N, tau).draw(random, drawn, new boolean[N]);
      double[] at = x.clone();
      for (int j : drawn) {
        double w = theta * (data.lipschitz()[j] + ridge);
        x[j] = Dense.shrink(at[j] - (data.partial(at, j) + ridge * at[j]) / w, LAMBDA / 2 / w);
      }
    }
    assertFollows(new Nsync(Subsets.nice(tau), false), data, 0.5);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void istaIsAlgorithm1(Dense data) {
    double l = data.gradientLipschitz();
    for (int k = 0; k < UPDATES / N; k++) {
      double[] at = x.clone();
      Arrays.setAll(x, j -> Dense.shrink(at[j] - data.partial(at, j) / l, LAMBDA / l));
    }
    assertFollows(new Ista(), data, 1);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void ccdIsAlgorithm2(Dense data) {
    for (int k = 0; k < UPDATES; k++) {
      step(data, k % N, data.gradientLipschitz());
    }
    assertFollows(new Ccd(StepConstant.GRADIENT), data, 1);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void scdStepsByTheLargestConstant(Dense data) {
    for (int k = 0; k < UPDATES; k++) {
      step(data, random.nextInt(N), Arrays.stream(data.lipschitz()).max().orElseThrow());
    }
    assertFollows(new Scd(StepConstant.COORDINATE), data, 1);
  }

  static List<Loss> losses() {
    return List.of(
        new SquaredLoss(),
        new LogisticLoss(),
        new SquaredHingeLoss(),
        new HuberLoss(0.1),
        new PoissonLoss());
  }

  @ParameterizedTest
  @MethodSource("losses")
  void ccmLeavesEachCoordinateAtItsMinimumEvenFromFarAway(Loss loss) {
    for (int seed = 0; seed < 20; seed++) {
      Dense data = Dense.random(seed, 20, N, loss);
      double[] start = new double[N];
      start[0] = seed % 2 == 0 ? 0 : 3.0 * (seed - 10);
      LocalProblem problem = data.alone(LAMBDA, 1, start);
      for (int k = 0; k < 2 * N; k++) {
        new Ccm().run(problem, k, 1, random);
        double value = problem.x(k % N);
        double partial = data.partial(problem.x(), k % N);
        assertThat(partial + LAMBDA * Math.signum(value))
            .isCloseTo(0, within(1e-10 + (value == 0 ? LAMBDA : 0)));
      }
    }
  }

  @Test
  void aBlockStepUsesTheLargestEigenvalueOfItsOwnColumns() {
    Dense data = Dense.random(5, 20, N, new SquaredLoss());
    int[][] blocks = {{0, 2, 5}, {1, 3}, {4}};
    for (int k = 0; k < UPDATES; k++) {
      int[] block = blocks[random.nextInt(blocks.length)];
      double l =
          new EigenDecomposition(data.hessian().getSubMatrix(block, block)).getRealEigenvalue(0);
      double[] target =
          Arrays.stream(block).mapToDouble(j -> x[j] - data.partial(x, j) / l).toArray();
      double norm = Math.sqrt(Arrays.stream(target).map(value -> value * value).sum());
      for (int c = 0; c < block.length; c++) {
        x[block[c]] = target[c] * Math.max(0, 1 - LAMBDA * Math.sqrt(block.length) / l / norm);
      }
    }
    FeatureGroups groups = new FeatureGroups(new long[] {0, 1, 2, 3, 5}, new int[] {0, 1, 0, 1, 0});
    PenaltyShape shape = PenaltyShape.elasticNet(1).withGroups(groups, 1);
    LocalProblem problem =
        LocalProblem.alone(data.block(), data.problem(shape, false), LAMBDA, new double[N]);
    new Ucdc().run(problem, 0, UPDATES, new SplittableRandom(7));
    assertThat(problem.x()).containsExactly(x, within(1e-11));
  }

  @Test
  void theGradientsConstantIsTheSpectralNormAlsoForManyColumns() {
    Dense data = Dense.random(5, 90, 150, new SquaredLoss());
    assertThat(data.alone(LAMBDA, 1, new double[150]).gradientLipschitz())
        .isCloseTo(data.gradientLipschitz(), within(1e-9));
  }

  @Test
  void shrinkingDrawsTheSupportWithItsShareFromK0On() {
    LocalProblem problem =
        Dense.random(1, 20, N, new SquaredLoss()).alone(LAMBDA, 1, new double[] {1, 1, 0, 0, 0, 0});
    BlockDraws draws = new BlockDraws(new Sampling.Shrinking(0.7, 5), problem);
    problem.set(0, 0);
    draws.updated(0);
    problem.set(4, 1);
    draws.updated(4);
    double[] early = new double[N];
    double[] late = new double[N];
    for (int k = 0; k < 100_000; k++) {
      early[draws.next(5 * N - 1, random)] += 1e-5;
      late[draws.next(5 * N, random)] += 1e-5;
    }
    double[] uniform = new double[N];
    Arrays.fill(uniform, 1.0 / N);
    assertThat(early).containsExactly(uniform, within(0.006));
    assertThat(late)
        .containsExactly(new double[] {0.05, 0.4, 0.05, 0.05, 0.4, 0.05}, within(0.006));
  }

  private void step(Dense data, int j, double constant) {
    x[j] = Dense.shrink(x[j] - data.partial(x, j) / constant, LAMBDA / constant);
  }

  private void assertFollows(Algorithm algorithm, Dense data, double l1Ratio) {
    LocalProblem problem = data.alone(LAMBDA, l1Ratio, new double[N]);
    algorithm.run(problem, 0, UPDATES, new SplittableRandom(7));
    assertThat(x).isNotEqualTo(new double[N]);
    assertThat(problem.x()).containsExactly(x, within(1e-12));
  }
}
