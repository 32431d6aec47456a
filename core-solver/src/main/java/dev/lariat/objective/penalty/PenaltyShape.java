package dev.lariat.objective.penalty;

import static dev.lariat.base.WrongCallException.require;

import java.io.Serializable;
import java.util.List;

/**
 * The penalty up to λ: (1 − G) Σⱼ fⱼ[α|sⱼxⱼ| + (1 − α)(sⱼxⱼ)²/2] + G Σ_g √|g| ‖s_g∘x_g‖, with lower
 * ≤ x ≤ upper. Here α is {@code l1Ratio}, G is {@code groupRatio}, f are the {@code factors}, and
 * sⱼ is 1 or, with {@code standardize}, the column's weighted standard deviation.
 *
 * @param bounds one for all outputs, or one per class
 */
public record PenaltyShape(
    double l1Ratio,
    boolean standardize,
    FeatureValues factors,
    List<Bounds> bounds,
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
    bounds = List.copyOf(bounds);
  }

  /** The elastic net alone: the lasso at 1, ridge at 0. */
  public static PenaltyShape elasticNet(double l1Ratio) {
    return new PenaltyShape(
        l1Ratio,
        false,
        FeatureValues.all(1),
        List.of(Bounds.NONE),
        FeatureGroups.NONE,
        0,
        Variant.PLAIN);
  }

  public PenaltyShape withL1Ratio(double value) {
    return new PenaltyShape(value, standardize, factors, bounds, groups, groupRatio, variant);
  }

  public PenaltyShape withStandardize(boolean value) {
    return new PenaltyShape(l1Ratio, value, factors, bounds, groups, groupRatio, variant);
  }

  public PenaltyShape withFactors(FeatureValues value) {
    return new PenaltyShape(l1Ratio, standardize, value, bounds, groups, groupRatio, variant);
  }

  public PenaltyShape withBounds(FeatureValues lower, FeatureValues upper) {
    return withBounds(List.of(new Bounds(lower, upper)));
  }

  public PenaltyShape withBounds(List<Bounds> value) {
    return new PenaltyShape(l1Ratio, standardize, factors, value, groups, groupRatio, variant);
  }

  public PenaltyShape withGroups(FeatureGroups value, double ratio) {
    return new PenaltyShape(l1Ratio, standardize, factors, bounds, value, ratio, variant);
  }

  public PenaltyShape withVariant(Variant value) {
    return new PenaltyShape(l1Ratio, standardize, factors, bounds, groups, groupRatio, value);
  }

  public Bounds boundsOf(int output) {
    return bounds.get(bounds.size() == 1 ? 0 : output);
  }

  /** The lower bounds of a model with one output. */
  public FeatureValues lower() {
    return boundsOf(0).lower();
  }

  /** The upper bounds of a model with one output. */
  public FeatureValues upper() {
    return boundsOf(0).upper();
  }

  public boolean hasFactors() {
    return factors.any(factor -> factor != 1);
  }

  public boolean hasBounds() {
    return bounds.stream().anyMatch(Bounds::finite);
  }

  public boolean hasGroups() {
    return groups.count() > 0;
  }

  /** Whether the bounds keep some coefficient from 0. Then there is no λmax. */
  public boolean excludesZero() {
    return bounds.stream().anyMatch(Bounds::excludeZero);
  }
}
