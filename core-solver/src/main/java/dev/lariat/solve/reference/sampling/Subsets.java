package dev.lariat.solve.reference.sampling;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link TwoTier} sampling in terms of features, before it is known which partition holds them.
 *
 * @param tau τ, how many features of the chosen set are updated together
 * @param sets Sⱼ, each without repeats; none stands for one set of all features
 * @param weights qⱼ, up to a factor
 */
public record Subsets(int tau, long[][] sets, double[] weights) implements Serializable {
  /** The τ that takes every set whole. */
  public static final int ALL = Integer.MAX_VALUE;

  public Subsets {
    require(tau >= 1, "tau must be at least 1");
    require(sets.length == weights.length, "there must be one probability for each set");
    require(
        Arrays.stream(weights).allMatch(q -> q > 0 && Double.isFinite(q)),
        "every probability must be finite and above 0");
  }

  /** τ features out of all, uniformly. */
  public static Subsets nice(int tau) {
    return new Subsets(tau, new long[0][], new double[0]);
  }

  /** One feature at a time, with the given probabilities. */
  public static Subsets serial(Sampling.Given given) {
    long[] ids = given.probabilities().ids();
    long[][] singletons = new long[ids.length][];
    Arrays.setAll(singletons, k -> new long[] {ids[k]});
    return new Subsets(1, singletons, given.probabilities().values());
  }

  public boolean hasSets() {
    return sets.length > 0;
  }

  /** The sampling on the features with these ascending ids: each set is cut down to them. */
  public TwoTier on(long[] ids) {
    if (!hasSets()) {
      return TwoTier.nice(ids.length, tau);
    }
    List<int[]> kept = new ArrayList<>();
    double[] keptWeights = new double[sets.length];
    boolean[] covered = new boolean[ids.length];
    for (int j = 0; j < sets.length; j++) {
      int[] positions =
          Arrays.stream(sets[j])
              .mapToInt(id -> Arrays.binarySearch(ids, id))
              .filter(position -> position >= 0)
              .toArray();
      if (positions.length > 0) {
        keptWeights[kept.size()] = weights[j];
        kept.add(positions);
        for (int position : positions) {
          covered[position] = true;
        }
      }
    }
    int missed = IntStream.range(0, ids.length).filter(i -> !covered[i]).findFirst().orElse(-1);
    if (missed >= 0) {
      throw new BadInputException(
          "the sampling never draws feature "
              + ids[missed]
              + ": --sets, or else the file of --sampling, must list every feature of the data");
    }
    return new TwoTier(
        ids.length, kept.toArray(int[][]::new), Arrays.copyOf(keptWeights, kept.size()), tau);
  }
}
