package dev.lariat.solve.reference.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrawsTest {
  private static final int DRAWS = 200_000;

  @ParameterizedTest
  @ValueSource(doubles = {1e-310, 1, 1e307})
  void anAliasTableDrawsInProportionAtAnyScale(double scale) {
    double[] shares = {0, 0.5, 0.02, 0, 0.18, 0.3};
    AliasTable table = new AliasTable(Arrays.stream(shares).map(p -> 30 * p * scale).toArray());
    SplittableRandom random = new SplittableRandom(1);
    double[] found = new double[shares.length];
    for (int k = 0; k < DRAWS; k++) {
      found[table.draw(random)] += 1.0 / DRAWS;
    }
    assertThat(found).containsExactly(shares, within(0.004));
    assertThat(found[0] + found[3]).isZero();
  }

  @Test
  void twoTierSamplingGivesEachSubsetItsProbability() {
    TwoTier sampling =
        new TwoTier(5, new int[][] {{0, 1, 2, 3}, {2, 3}, {4}}, new double[] {6, 3, 1}, 2);
    SplittableRandom random = new SplittableRandom(1);
    Map<String, Double> found = new TreeMap<>();
    int[] drawn = new int[2];
    boolean[] marks = new boolean[5];
    for (int k = 0; k < DRAWS; k++) {
      int size = sampling.draw(random, drawn, marks);
      found.merge(
          Arrays.toString(Arrays.stream(drawn, 0, size).sorted().toArray()),
          1.0 / DRAWS,
          Double::sum);
    }
    assertThat(found)
        .containsOnlyKeys("[0, 1]", "[0, 2]", "[0, 3]", "[1, 2]", "[1, 3]", "[2, 3]", "[4]");
    found.forEach(
        (subset, share) ->
            assertThat(share).isCloseTo(subset.equals("[2, 3]") ? 0.4 : 0.1, within(0.004)));
  }
}
