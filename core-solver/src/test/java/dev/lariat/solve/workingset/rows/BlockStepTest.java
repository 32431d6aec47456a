package dev.lariat.solve.workingset.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.SymmetricInverse;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The proximal steps in the metric's blocks, against their optimality conditions. */
class BlockStepTest {
  private static final double LIPSCHITZ = 3;

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  /** A Gram matrix in which every other column is a near-copy of the one before. */
  private static double[][] gram(Random random, int size) {
    double[][] columns = new double[size][];
    for (int j = 0; j < size; j++) {
      double[] own = random.doubles(2L * size, -1, 1).toArray();
      columns[j] = j % 2 == 0 ? own : Vectors.plus(columns[j - 1], 0.05, own);
    }
    return Arrays.stream(columns)
        .map(a -> Arrays.stream(columns).mapToDouble(b -> Vectors.dot(a, b)).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] inverse(double[][] matrix) {
    double[][] inverse = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    SymmetricInverse.invert(inverse, new Workers(2));
    return inverse;
  }

  private static Penalty penalty(Random random, int size) {
    long[] ids = LongStream.range(0, size).toArray();
    double[][] choices = {
      {0, 1, 1, 3}, {Double.NEGATIVE_INFINITY, -0.3, 0, 0.1}, {Double.POSITIVE_INFINITY, 0.1, 0.4}
    };
    FeatureValues[] drawn =
        Arrays.stream(choices)
            .map(own -> random.ints(size, 0, own.length).mapToDouble(k -> own[k]).toArray())
            .map(values -> new FeatureValues(1, new Coefficients(ids, values)))
            .toArray(FeatureValues[]::new);
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return new Penalty(
        PenaltyShape.elasticNet(1).withFactors(drawn[0]).withBounds(drawn[1], drawn[2]),
        0.5,
        ids,
        ones);
  }

  /** The minimiser of a convex model is where no single coordinate step moves. */
  private static void assertOptimal(
      double[][] gram, Penalty penalty, double[] x, double[] gradient, double[] u) {
    for (int j = 0; j < x.length; j++) {
      double slope = gradient[j] + LIPSCHITZ * Vectors.dot(gram[j], Vectors.plus(u, -1, x));
      assertThat(penalty.step(j, u[j], slope, LIPSCHITZ * gram[j][j]))
          .isCloseTo(u[j], within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theInverseTimesTheMatrixIsTheIdentity(int seed) {
    double[][] gram = gram(new Random(seed), seed == 0 ? 403 : seed);
    double[][] inverse = inverse(gram);
    double worst = 0;
    for (int a = 0; a < gram.length; a++) {
      for (int b = 0; b < gram.length; b++) {
        worst = Math.max(worst, Math.abs(Vectors.dot(gram[a], inverse[b]) - (a == b ? 1 : 0)));
      }
    }
    assertThat(worst).isLessThan(1e-8);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theHeadsStepsAreOptimalOneAfterAnother(int seed) {
    Random random = new Random(seed);
    int size = 5 + seed;
    double[][] gram = gram(random, size);
    Penalty penalty = penalty(random, size);
    HeadStep step =
        new HeadStep(
            new HeadBlock(IntStream.range(0, size).toArray(), gram, inverse(gram)),
            penalty,
            Workers.SERIAL);
    double[] x = random.doubles(size, -1, 1).toArray();
    double[] gradient = random.doubles(size, -2, 2).toArray();
    for (int round = 0; round < 10; round++) {
      x = Vectors.plus(x, 0.05, random.doubles(size, -1, 1).toArray());
      assertOptimal(gram, penalty, x, gradient, step.take(x, gradient, LIPSCHITZ).u());
    }
  }

  /**
   * Two halves of the rows have the coefficient 1. Their sum gives the same fit for half the L1.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e6, 1e8})
  void oneStepOfTheHeadCrossesAFlatDirectionHoweverManyTheRows(double rows) {
    double lambda = 4 / rows;
    double[] diagonal = {0.5, 0.5, 1};
    double[] sums = {0.5, 0.5, 1, 1, 0.5, 0.5, 0.5, 0, 0.5};
    HeadBlock head =
        HeadBlock.of(
            new HessianRequest(new double[3], 0, new int[0][], new int[] {2, 0, 1}, 1),
            sums,
            new double[] {rows / 2, rows / 2, rows},
            diagonal,
            j -> 0,
            Workers.SERIAL);
    Penalty penalty =
        new Penalty(
            PenaltyShape.elasticNet(1), lambda, new long[] {0, 1, 2}, new double[] {1, 1, 1});

    double[] u =
        new HeadStep(head, penalty, Workers.SERIAL)
            .take(new double[] {1, 1, 0}, new double[] {-lambda, -lambda, -2 * lambda}, LIPSCHITZ)
            .u();

    assertThat(u).containsExactly(new double[] {0, 0, 1}, within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSmallBlocksStepIsOptimal(int seed) {
    Random random = new Random(seed);
    for (int size = 2; size <= SmallBlocks.MOST; size++) {
      double[][] gram = gram(random, size);
      Penalty penalty = penalty(random, size);
      SmallBlocks blocks =
          new SmallBlocks(
              new int[][] {IntStream.range(0, size).toArray()}, new double[][][] {gram});
      double[] x = random.doubles(size, -1, 1).toArray();
      double[] gradient = random.doubles(size, -2, 2).toArray();
      double[] u = new double[size];
      new SmallBlockStep(blocks, penalty).take(x, gradient, LIPSCHITZ, u);
      assertOptimal(gram, penalty, x, gradient, u);
    }
  }

  /** The step's model at t, with each column's own move at its best. Writes its gradient in t. */
  private static double model(
      BlockMetric metric,
      Penalty penalty,
      double[] x,
      double[] gradient,
      double[] t,
      double[] slope) {
    Families families = metric.flats().families();
    double[] from = x.clone();
    families.spread(t, 0, from);
    double[] pulls = new double[x.length];
    double value = 0;
    for (int j = 0; j < x.length; j++) {
      double curvature = LIPSCHITZ * metric.diagonal()[j];
      double u = penalty.step(j, from[j], gradient[j], curvature);
      pulls[j] = curvature * (from[j] - u);
      value += gradient[j] * (u - x[j]) + pulls[j] * (from[j] - u) / 2 + penalty.value(j, u);
    }
    for (int f = 0; f < t.length; f++) {
      slope[f] = LIPSCHITZ * metric.flats().curvatures()[f] * t[f];
      value += slope[f] * t[f] / 2;
      for (int e = families.starts()[f]; e < families.starts()[f + 1]; e++) {
        slope[f] += families.weights()[e] * pulls[families.members()[e]];
      }
    }
    return value;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theFamiliesStepGainsNearlyAllThatGradientDescentDoes(int seed) {
    Random random = new Random(seed);
    int size = 20;
    int count = 6;
    Families families =
        new Families(
            IntStream.rangeClosed(0, count).map(f -> 4 * f).toArray(),
            IntStream.range(0, count)
                .flatMap(f -> random.ints(0, size).distinct().limit(4))
                .toArray(),
            random.doubles(4L * count, -1, 1).toArray(),
            new double[count]);
    BlockMetric metric =
        new BlockMetric(
            new HeadBlock(new int[0], new double[0][], new double[0][]),
            SmallBlocks.NONE,
            random.doubles(size, 1, 10).toArray(),
            new FamilyMetric(families, random.doubles(count, 0.1, 1).toArray()));
    Penalty penalty = penalty(random, size);
    double[] x = penalty.clipped(random.doubles(size, -0.5, 0.5).toArray());
    double[] gradient = random.doubles(size, -2, 2).toArray();
    double[] best = new double[count];
    double[] slope = new double[count];
    double without = model(metric, penalty, x, gradient, best, slope);
    for (int step = 0; step < 5000; step++) {
      model(metric, penalty, x, gradient, best, slope);
      Vectors.add(best, -0.01, slope);
    }
    double least = model(metric, penalty, x, gradient, best, slope);

    double[] t = new FamilyStep(metric, penalty).take(x, gradient, LIPSCHITZ);

    assertThat(model(metric, penalty, x, gradient, t, slope))
        .isBetween(least - 1e-6, least + 0.05 * (without - least));
  }
}
