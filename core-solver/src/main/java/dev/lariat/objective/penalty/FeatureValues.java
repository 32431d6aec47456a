package dev.lariat.objective.penalty;

import dev.lariat.base.matrix.Coefficients;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/** A number for every feature: those listed have their own, the others share one. */
public record FeatureValues(double others, Coefficients listed) implements Serializable {
  public static FeatureValues all(double value) {
    return new FeatureValues(value, Coefficients.NONE);
  }

  public double get(long id) {
    return listed.get(id, others);
  }

  /** The same with a number for one more feature, which is not listed yet. */
  public FeatureValues with(long id, double value) {
    Coefficients one = new Coefficients(new long[] {id}, new double[] {value});
    return new FeatureValues(others, Coefficients.join(List.of(listed, one)));
  }

  /** Whether the number of some feature passes the test. */
  public boolean any(DoublePredicate test) {
    return test.test(others) || Arrays.stream(listed.values()).anyMatch(test);
  }
}
