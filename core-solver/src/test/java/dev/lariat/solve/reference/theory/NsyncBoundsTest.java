package dev.lariat.solve.reference.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.IterationBounds;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.solve.reference.sampling.TwoTier;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NsyncBoundsTest {
  private static final int N = 7;
  private static final int[][] SETS = {{0, 1, 2, 3, 4}, {3, 4, 5, 6}, {0, 6}};

  static LongStream seeds() {
    return LongStream.range(0, 24);
  }

  /**
   * For a quadratic with the Hessian H, inequality (2) holds for all h exactly if Diag(p∘w) − P∘H
   * has no negative eigenvalue, where Pᵢₖ is the probability that Ŝ holds both i and k.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void theEsoHoldsOverAllSubsets(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] a = new double[4][N];
    for (double[] row : a) {
      Arrays.setAll(row, i -> random.nextInt(5) < 1 + seed % 4 ? random.nextDouble(0.9, 1.1) : 0);
    }
    double[] ridge = random.doubles(N, 0, 0.01).toArray();
    TwoTier sampling =
        new TwoTier(N, SETS, random.doubles(3, 0.1, 1).toArray(), 1 + (int) (seed % 5));
    RealMatrix gram = MatrixUtils.createRealMatrix(a);
    gram = gram.transpose().multiply(gram);
    double[] lipschitz = new double[N];
    for (int i = 0; i < N; i++) {
      lipschitz[i] = gram.getEntry(i, i);
    }
    int[] degrees = NsyncBounds.degrees(sampling, sparse(a), a.length);
    double[] weights = NsyncBounds.stepWeights(sampling, degrees, lipschitz, ridge);

    double[][] together = together(sampling);
    RealMatrix slack = MatrixUtils.createRealMatrix(N, N);
    for (int i = 0; i < N; i++) {
      assertThat(sampling.probabilities()[i]).isCloseTo(together[i][i], within(1e-14));
      for (int k = 0; k < N; k++) {
        double own = i == k ? weights[i] - ridge[i] : 0;
        slack.setEntry(i, k, together[i][k] * (own - gram.getEntry(i, k)));
      }
    }
    double[] eigenvalues = new EigenDecomposition(slack).getRealEigenvalues();
    assertThat(Arrays.stream(eigenvalues).min().orElseThrow()).isGreaterThan(-1e-12);
    assertThat(NsyncBounds.complexity(weights, sampling.probabilities(), ridge))
        .isGreaterThanOrEqualTo(
            NsyncBounds.leastComplexity(weights, ridge, sampling.expectedSize()));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noPointOfAGridBeatsTheLinearProgram(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] lipschitz = random.doubles(N).map(u -> Math.pow(10, u * (1 + seed % 12))).toArray();
    double[] ridge = random.doubles(N, 0.1, 1).toArray();
    double[] weights = IntStream.range(0, N).mapToDouble(i -> lipschitz[i] + ridge[i]).toArray();
    int[][] sets = seed % 4 == 0 ? new int[][] {{0, 1}, {2, 3, 4}, {5, 6}} : SETS;
    TwoTier sampling = new TwoTier(N, sets, new double[] {1, 1, 1}, 2);
    double[] q = OptimalProbabilities.parallel(sampling, lipschitz, ridge);
    double best = NsyncBounds.complexity(weights, sampling.withWeights(q).probabilities(), ridge);
    assertThat(Arrays.stream(q).sum()).isCloseTo(1, within(1e-14));
    for (int first = 0; first <= 40; first++) {
      for (int second = 0; first + second <= 40; second++) {
        TwoTier other = sampling.withWeights(new double[] {first, second, 40 - first - second});
        assertThat(NsyncBounds.complexity(weights, other.probabilities(), ridge))
            .isGreaterThan(best * (1 - 1e-5));
      }
    }
  }

  @Test
  void theComplexitiesAreThoseOfSection4() {
    double[] lipschitz = {1, 2, 6};
    double[] ridge = {0.5, 1, 0.25};
    assertThat(IterationBounds.nsyncLeastComplexity(lipschitz, ridge, 1, 2)).isEqualTo(3 + 28);
    assertThat(IterationBounds.nsyncComplexity(lipschitz, ridge, 1, 2))
        .isCloseTo(3 + 3 * 24, within(1e-12));
    assertThat(IterationBounds.nsyncComplexity(lipschitz, ridge, 3, 2)).isEqualTo(2 + 2 * 24);
    assertThat(IterationBounds.optimalProbabilities(lipschitz, ridge))
        .containsExactly(new double[] {3 / 31.0, 3 / 31.0, 25 / 31.0}, within(1e-15));
  }

  private static double[][] together(TwoTier sampling) {
    double[][] together = new double[N][N];
    for (int j = 0; j < SETS.length; j++) {
      int set = Arrays.stream(SETS[j]).map(i -> 1 << i).sum();
      int size = sampling.taken(j);
      int[] subsets =
          IntStream.range(0, 1 << N)
              .filter(subset -> (subset & ~set) == 0 && Integer.bitCount(subset) == size)
              .toArray();
      for (int subset : subsets) {
        for (int i = 0; i < N; i++) {
          for (int k = 0; k < N; k++) {
            int both = (subset >> i) & (subset >> k) & 1;
            together[i][k] += both * sampling.setProbability(j) / subsets.length;
          }
        }
      }
    }
    return together;
  }

  private static ColumnBlock sparse(double[][] a) {
    int[] starts = new int[N + 1];
    int[] rows = new int[N * a.length];
    double[] values = new double[rows.length];
    for (int i = 0, count = 0; i < N; starts[++i] = count) {
      for (int row = 0; row < a.length; row++) {
        if (a[row][i] != 0) {
          rows[count] = row;
          values[count++] = a[row][i];
        }
      }
    }
    return ColumnBlock.of(LongStream.range(0, N).toArray(), starts, rows, values);
  }
}
