package dev.lariat.solve.reference.sampling;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The sampling Ŝ of Richtárik and Takáč, "On optimal probabilities in stochastic coordinate descent
 * methods", section 3: pick the set Sⱼ with probability qⱼ, then τ of its coordinates uniformly.
 *
 * <p>A set of at most τ coordinates is taken whole. So every law on subsets is of this kind: list
 * the subsets S with their probabilities p_S, and let τ be n.
 */
public final class TwoTier {
  private final int coordinates;
  private final int[][] sets;
  private final double[] setProbabilities;
  private final int tau;
  private final AliasTable table;

  /** No set is empty or repeats a coordinate. The weights are scaled to add up to 1. */
  public TwoTier(int coordinates, int[][] sets, double[] weights, int tau) {
    double total = Arrays.stream(weights).sum();
    this.coordinates = coordinates;
    this.sets = sets;
    this.setProbabilities = Arrays.stream(weights).map(weight -> weight / total).toArray();
    this.tau = tau;
    this.table = new AliasTable(weights);
  }

  /** The τ-nice sampling: every subset of τ coordinates is as likely as any other. */
  public static TwoTier nice(int coordinates, int tau) {
    int[][] all = {IntStream.range(0, coordinates).toArray()};
    return new TwoTier(coordinates, all, new double[] {1}, tau);
  }

  /** One coordinate at a time, in proportion to its weight. */
  public static TwoTier serial(double[] weights) {
    int[][] singletons = new int[weights.length][];
    Arrays.setAll(singletons, i -> new int[] {i});
    return new TwoTier(weights.length, singletons, weights, 1);
  }

  /** The same sets with other probabilities. */
  public TwoTier withWeights(double[] weights) {
    return new TwoTier(coordinates, sets, weights, tau);
  }

  /** n. */
  public int coordinates() {
    return coordinates;
  }

  /** c. */
  public int sets() {
    return sets.length;
  }

  /** Sⱼ. The caller must not change the array. */
  public int[] set(int j) {
    return sets[j];
  }

  /** qⱼ. */
  public double setProbability(int j) {
    return setProbabilities[j];
  }

  /** How many coordinates are taken from Sⱼ. */
  public int taken(int j) {
    return Math.min(tau, sets[j].length);
  }

  /** The largest |Ŝ|. */
  public int largestDraw() {
    return IntStream.range(0, sets.length).map(this::taken).max().orElse(0);
  }

  /** E|Ŝ|. */
  public double expectedSize() {
    return IntStream.range(0, sets.length).mapToDouble(j -> setProbabilities[j] * taken(j)).sum();
  }

  /** pᵢ = Prob(i ∈ Ŝ), equation (11). */
  public double[] probabilities() {
    double[] probabilities = new double[coordinates];
    for (int j = 0; j < sets.length; j++) {
      for (int i : sets[j]) {
        probabilities[i] += setProbabilities[j] * taken(j) / sets[j].length;
      }
    }
    return probabilities;
  }

  /**
   * Puts a draw at the start of {@code into} and returns its size, in time proportional to it, by
   * Floyd's algorithm.
   *
   * @param marks n times false, before the call and after it
   */
  public int draw(SplittableRandom random, int[] into, boolean[] marks) {
    int j = table.draw(random);
    int[] set = sets[j];
    int size = taken(j);
    for (int k = 0; k < size; k++) {
      int last = set.length - size + k;
      int candidate = set[random.nextInt(last + 1)];
      into[k] = marks[candidate] ? set[last] : candidate;
      marks[into[k]] = true;
    }
    for (int k = 0; k < size; k++) {
      marks[into[k]] = false;
    }
    return size;
  }
}
