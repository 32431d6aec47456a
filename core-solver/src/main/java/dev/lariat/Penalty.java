package dev.lariat;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What a model pays for its coefficients. Immutable: each option returns a new penalty. */
public final class Penalty {
  final double lambda;
  final PenaltyShape shape;

  private Penalty(double lambda, PenaltyShape shape) {
    WrongCallException.require(
        lambda >= 0 && Double.isFinite(lambda), "lambda must be finite and not negative");
    this.lambda = lambda;
    this.shape = shape;
  }

  /** λ Σ |xⱼ|. */
  public static Penalty lasso(double lambda) {
    return elasticNet(lambda, 1);
  }

  /** λ Σ xⱼ²/2. */
  public static Penalty ridge(double lambda) {
    return elasticNet(lambda, 0);
  }

  /** λ Σ [α|xⱼ| + (1 − α)xⱼ²/2], with α the L1 ratio. */
  public static Penalty elasticNet(double lambda, double l1Ratio) {
    return new Penalty(lambda, PenaltyShape.elasticNet(l1Ratio));
  }

  /** Penalises each coefficient times its column's standard deviation. */
  public Penalty standardized() {
    return new Penalty(lambda, shape.withStandardize(true));
  }

  /**
   * Multiplies the listed features' terms by their factors. A factor of 0 leaves a feature free.
   */
  public Penalty factors(Map<Long, Double> factors) {
    long[] features = factors.keySet().stream().mapToLong(Long::longValue).toArray();
    return factors(features, factors.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** Keeps every coefficient within the bounds, which may be infinite. */
  public Penalty bounds(double lower, double upper) {
    return new Penalty(
        lambda, shape.withBounds(FeatureValues.all(lower), FeatureValues.all(upper)));
  }

  /** Gives each of the listed features bounds of its own, which may be infinite. */
  public Penalty bounds(long[] features, double[] lower, double[] upper) {
    return new Penalty(
        lambda,
        shape.withBounds(
            listed(shape.lower().others(), features, lower),
            listed(shape.upper().others(), features, upper)));
  }

  /** As {@link #factors(Map)}, from arrays. */
  public Penalty factors(long[] features, double[] factors) {
    return new Penalty(lambda, shape.withFactors(listed(1, features, factors)));
  }

  /**
   * Gives the share {@code ratio} of λ to Σ_g √|g| ‖x_g‖: the group lasso at 1, the sparse group
   * lasso below. Each array lists one group's features; a feature in none is a group of its own.
   */
  public Penalty groups(double ratio, long[]... groups) {
    TreeMap<Long, Integer> groupOf = new TreeMap<>();
    for (int group = 0; group < groups.length; group++) {
      for (long feature : groups[group]) {
        groupOf.put(feature, group);
      }
    }
    WrongCallException.require(
        groupOf.size() == Arrays.stream(groups).mapToLong(group -> group.length).sum(),
        "a feature is listed twice in the groups");
    FeatureGroups listed =
        new FeatureGroups(
            groupOf.keySet().stream().mapToLong(Long::longValue).toArray(),
            groupOf.values().stream().mapToInt(Integer::intValue).toArray());
    return new Penalty(lambda, shape.withGroups(listed, ratio));
  }

  private static FeatureValues listed(double others, long[] features, double[] values) {
    WrongCallException.require(
        features.length == values.length, "each listed feature needs one value");
    Coefficients sorted = Coefficients.sorted(features.clone(), values.clone());
    WrongCallException.require(
        IntStream.range(1, sorted.size()).allMatch(k -> sorted.ids()[k] != sorted.ids()[k - 1]),
        "a feature is listed twice");
    return new FeatureValues(others, sorted);
  }
}
