package dev.lariat.objective.penalty;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.SortedIds;
import java.io.Serializable;

/**
 * The penalty up to λ: (1 − G) Σⱼ fⱼ[α|sⱼxⱼ| + (1 − α)(sⱼxⱼ)²/2] + G Σ_g √|g| ‖s_g∘x_g‖, with lower
 * ≤ x ≤ upper. Here α is {@code l1Ratio}, G is {@code groupRatio}, f are the {@code factors}, and
 * sⱼ is 1 or, with {@code standardize}, the column's weighted standard deviation.
 */
public record PenaltyShape(
    double l1Ratio,
    boolean standardize,
    FeatureValues factors,
    FeatureValues lower,
    FeatureValues upper,
    FeatureGroups groups,
    double groupRatio,
    Variant variant)
    implements Serializable {

  public PenaltyShape {
    require(l1Ratio >= 0 && l1Ratio <= 1, "the L1 ratio must be from 0 to 1");
    require(groupRatio >= 0 && groupRatio <= 1, "the group ratio must be from 0 to 1");
    require(
        !factors.any(factor -> !(factor >= 0 && Double.isFinite(factor))),
        "penalty factors must be finite and not negative");
    require(
        !lower.any(bound -> !(bound < Double.POSITIVE_INFINITY))
            && !upper.any(bound -> !(bound > Double.NEGATIVE_INFINITY))
            && lower.others() <= upper.others(),
        "the bounds leave no value for a coefficient: lower must not exceed upper");
    for (long id : SortedIds.union(lower.listed().ids(), upper.listed().ids())) {
      if (lower.get(id) > upper.get(id)) {
        throw new BadInputException(
            "feature "
                + id
                + " has the lower bound "
                + lower.get(id)
                + ", above its upper bound "
                + upper.get(id));
      }
    }
  }

  public PenaltyShape(
      double l1Ratio,
      boolean standardize,
      FeatureValues factors,
      FeatureValues lower,
      FeatureValues upper,
      FeatureGroups groups,
      double groupRatio) {
    this(l1Ratio, standardize, factors, lower, upper, groups, groupRatio, Variant.PLAIN);
  }

  /** The elastic net alone: the lasso at 1, ridge at 0. */
  public static PenaltyShape elasticNet(double l1Ratio) {
    return new PenaltyShape(
        l1Ratio,
        false,
        FeatureValues.all(1),
        FeatureValues.all(Double.NEGATIVE_INFINITY),
        FeatureValues.all(Double.POSITIVE_INFINITY),
        FeatureGroups.NONE,
        0);
  }

  public PenaltyShape withL1Ratio(double value) {
    return new PenaltyShape(value, standardize, factors, lower, upper, groups, groupRatio, variant);
  }

  public PenaltyShape withStandardize(boolean value) {
    return new PenaltyShape(l1Ratio, value, factors, lower, upper, groups, groupRatio, variant);
  }

  public PenaltyShape withFactors(FeatureValues value) {
    return new PenaltyShape(l1Ratio, standardize, value, lower, upper, groups, groupRatio, variant);
  }

  public PenaltyShape withBounds(FeatureValues newLower, FeatureValues newUpper) {
    return new PenaltyShape(
        l1Ratio, standardize, factors, newLower, newUpper, groups, groupRatio, variant);
  }

  public PenaltyShape withGroups(FeatureGroups value, double ratio) {
    return new PenaltyShape(l1Ratio, standardize, factors, lower, upper, value, ratio, variant);
  }

  public PenaltyShape withVariant(Variant value) {
    return new PenaltyShape(l1Ratio, standardize, factors, lower, upper, groups, groupRatio, value);
  }

  public boolean hasFactors() {
    return factors.any(factor -> factor != 1);
  }

  public boolean hasBounds() {
    return lower.any(Double::isFinite) || upper.any(Double::isFinite);
  }

  public boolean hasGroups() {
    return groups.count() > 0;
  }

  /** Whether the bounds keep some coefficient from 0. Then there is no λmax. */
  public boolean excludesZero() {
    return lower.any(bound -> bound > 0) || upper.any(bound -> bound < 0);
  }
}
