package dev.lariat.objective.penalty;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.SortedIds;
import java.io.Serializable;

/** lower ≤ x ≤ upper, for the coefficients of one output. */
public record Bounds(FeatureValues lower, FeatureValues upper) implements Serializable {
  public static final Bounds NONE =
      new Bounds(
          FeatureValues.all(Double.NEGATIVE_INFINITY), FeatureValues.all(Double.POSITIVE_INFINITY));

  public Bounds {
    require(
        !lower.any(bound -> !(bound < Double.POSITIVE_INFINITY))
            && !upper.any(bound -> !(bound > Double.NEGATIVE_INFINITY))
            && lower.others() <= upper.others(),
        "the bounds leave no value for a coefficient: lower must not exceed upper");
    for (long id : SortedIds.union(lower.listed().ids(), upper.listed().ids())) {
      if (lower.get(id) > upper.get(id)) {
        throw new BadInputException(
            "feature %s has the lower bound %s, above its upper bound %s"
                .formatted(id, lower.get(id), upper.get(id)));
      }
    }
  }

  /** The features that have a bound of their own, ascending. */
  public long[] listed() {
    return SortedIds.union(lower.listed().ids(), upper.listed().ids());
  }

  public boolean finite() {
    return lower.any(Double::isFinite) || upper.any(Double::isFinite);
  }

  /** Whether they keep some coefficient from 0. */
  public boolean excludeZero() {
    return lower.any(bound -> bound > 0) || upper.any(bound -> bound < 0);
  }

  /** Whether they keep every feature that is not listed from 0. */
  public boolean excludeZeroForOthers() {
    return lower.others() > 0 || upper.others() < 0;
  }
}
