package dev.lariat.solve.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.SmoothedHingeLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The named methods on one partition, beside the paper's formulas on dense arrays. */
class DualStepsTest {
  private static final int N = 12;
  private static final double LAMBDA = 0.01;

  /** f and Ψ of equation (15). The examples carry their labels. */
  private record Dual(double[][] examples, double gamma) implements PlainApcg.Composite {
    static Dual random(long seed, double gamma) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] examples = new double[N][];
      Arrays.setAll(examples, i -> random.doubles(5, -0.8, 1).toArray());
      return new Dual(examples, gamma);
    }

    @Override
    public double partial(double[] y, int i) {
      double sum = 0;
      for (int k = 0; k < N; k++) {
        sum += Vectors.dot(examples[i], examples[k]) * y[k];
      }
      return sum / (LAMBDA * N * N) + gamma / N * y[i];
    }

    @Override
    public double lipschitz(int i) {
      return Vectors.dot(examples[i], examples[i]) / (LAMBDA * N * N) + gamma / N;
    }

    @Override
    public double prox(int i, double target, double curvature) {
      return Math.max(0, Math.min(1, target + 1 / (N * curvature)));
    }

    double value(double[] x) {
      return IntStream.range(0, N).mapToDouble(i -> x[i] * (partial(x, i) / 2 - 1.0 / N)).sum();
    }

    double mu() {
      return gamma / N / IntStream.range(0, N).mapToDouble(this::lipschitz).max().orElseThrow();
    }

    /** The variables after so many passes of the product's method, which no certificate stops. */
    double[] after(DualMethod method, long seed, int passes) {
      Loss loss = gamma > 0 ? new SmoothedHingeLoss(gamma) : new HingeLoss();
      double[] labels = new double[N];
      Arrays.setAll(labels, i -> i % 2 * 2 - 1);
      double[][] a = new double[N][];
      Arrays.setAll(a, i -> Vectors.plus(new double[5], labels[i], examples[i]));
      Problem problem = new Problem(loss, new Targets(labels), PenaltyShape.elasticNet(0), false);
      Partitions columns = ThreadPartitions.split(Planted.block(a), N, 1, Workers.SERIAL);
      Run run = new Run(columns, problem, Settings.DEFAULT.withSeed(seed), Monitor.SILENT);
      MeanLoss mean = new MeanLoss(loss, problem.targets(), Workers.SERIAL);
      DualPoint point = new DualPoint(run, DualData.of(run, mean, false), 0);
      point.aimAt(LAMBDA);
      Ascent ascent = method.ascent(point);
      for (int pass = 0; pass < passes; pass++) {
        ascent.step();
      }
      List<Coefficients> parts = new ArrayList<>();
      point.variables(parts::add);
      return Coefficients.join(parts).at(LongStream.range(0, N).toArray());
    }

    /** Exact coordinate steps, on the draws of the product. */
    double[] plainSdca(long seed, int passes) {
      double[] x = new double[N];
      draws(seed, passes)
          .forEach(i -> x[i] = prox(i, x[i] - partial(x, i) / lipschitz(i), lipschitz(i)));
      return x;
    }
  }

  private static final DualMethod APCG = new DualApcg(Double.NaN, false);

  private static IntStream draws(long seed, int passes) {
    return IntStream.range(0, passes)
        .flatMap(
            pass -> {
              SplittableRandom random = Seeds.stream(seed, pass, 0);
              return IntStream.range(0, N).map(k -> random.nextInt(N));
            });
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "2, 0", "3, 1", "4, 0.1"})
  void algorithm5FollowsAlgorithm1AcrossRounds(long seed, double gamma) {
    Dual dual = Dual.random(seed, gamma);
    PlainApcg plain = new PlainApcg(dual, dual.mu(), new double[N]);
    draws(seed, 9).forEach(plain::iterate);
    assertThat(dual.after(APCG, seed, 9)).containsExactly(plain.x(), within(1e-11));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "2, 1"})
  void sdcaMaximisesAlongOneVariableAtATime(long seed, double gamma) {
    Dual dual = Dual.random(seed, gamma);
    assertThat(dual.after(new Sdca(), seed, 5))
        .containsExactly(dual.plainSdca(seed, 5), within(1e-12));
  }

  @Test
  void algorithm5StaysAtTheOptimumLongAfterRhoToTheKHasUnderflowed() {
    Dual dual = Dual.random(5, 1);
    int passes = 5000;
    double alpha = Math.sqrt(dual.mu()) / N;
    assertThat(Math.pow((1 - alpha) / (1 + alpha), N * passes)).isZero();
    assertThat(dual.after(APCG, 5, passes)).containsExactly(dual.plainSdca(5, 2000), within(1e-11));
  }

  @ParameterizedTest
  @CsvSource({"0, 10", "0, 40", "0.1, 30", "0.1, 100", "1, 30"})
  void theMeanErrorKeepsTheRateOfTheorem1(double gamma, int passes) {
    Dual dual = Dual.random(6, gamma);
    double[] best = dual.plainSdca(0, 3000);
    double radius =
        IntStream.range(0, N).mapToDouble(i -> dual.lipschitz(i) * best[i] * best[i]).sum();
    double first = gamma > 0 ? dual.mu() : N / (N - 1.0);
    double rate =
        Math.min(
            Math.pow(1 - Math.sqrt(dual.mu()) / N, N * passes),
            Math.pow(2 / (2 + passes * Math.sqrt(first)), 2));
    double mean =
        LongStream.range(0, 20)
            .mapToDouble(seed -> dual.value(dual.after(APCG, seed, passes)) - dual.value(best))
            .average()
            .orElseThrow();
    assertThat(mean).isBetween(-1e-14, rate * (first / 2 * radius - dual.value(best)));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 80, 200})
  void afgKeepsNesterovsRateForTwiceTheTrueConstant(int iterations) {
    Dual dual = Dual.random(7, 0.1);
    double[] best = dual.plainSdca(0, 3000);
    // The trace bounds the largest eigenvalue, and the line search never goes past its double.
    double lipschitz = 2 * IntStream.range(0, N).mapToDouble(dual::lipschitz).sum();
    double rate = Math.pow(1 - Math.sqrt(0.1 / N / lipschitz), iterations);
    double error = dual.value(dual.after(new Afg(), 0, iterations)) - dual.value(best);
    assertThat(error)
        .isBetween(-1e-14, rate * (lipschitz / 2 * Vectors.dot(best, best) - dual.value(best)));
  }
}
