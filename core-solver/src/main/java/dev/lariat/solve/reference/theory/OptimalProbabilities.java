package dev.lariat.solve.reference.theory;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.reference.sampling.TwoTier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;

/** The probabilities that minimise NSync's bound, in the terms of {@link NsyncBounds}. */
public final class OptimalProbabilities {
  /** The simplex method keeps a dense tableau, with a row for each kind of coordinate. */
  private static final int MOST_KINDS = 1000;

  private OptimalProbabilities() {}

  /** Equation (13): p*ᵢ ∝ (Lᵢ + vᵢ)/vᵢ. */
  public static double[] serial(double[] lipschitz, double[] ridge) {
    return normalised(conditions(lipschitz, ridge));
  }

  /**
   * Section 4.3: the q that maximises α subject to α ≤ (bⁱ)ᵀq for all i, where bⁱⱼ = vᵢ/(Lᵢ + vᵢ) ·
   * δᵢⱼ τ/|Sⱼ|. With u = q/α that is: minimise Σ uⱼ subject to Σⱼ uⱼ δᵢⱼ τ/|Sⱼ| ≥ (Lᵢ + vᵢ)/vᵢ. Of
   * the coordinates that lie in the same sets, only the worst conditioned can bind.
   */
  public static double[] parallel(TwoTier sampling, double[] lipschitz, double[] ridge) {
    Map<List<Integer>, Double> needs = needs(sampling, conditions(lipschitz, ridge));
    boolean overlap = needs.keySet().stream().anyMatch(sets -> sets.size() > 1);
    double[] u = overlap ? simplex(sampling, needs) : new double[sampling.sets()];
    // For disjoint sets this is the solution. After the simplex method it only restores the needs
    // that were below its tolerance, so that no coordinate is left with probability 0.
    needs.forEach(
        (sets, need) -> {
          double met = sets.stream().mapToDouble(j -> u[j] * share(sampling, j)).sum();
          u[sets.get(0)] += Math.max(0, need - met) / share(sampling, sets.get(0));
        });
    return normalised(u);
  }

  private static Map<List<Integer>, Double> needs(TwoTier sampling, double[] conditions) {
    List<List<Integer>> memberships = new ArrayList<>();
    for (int i = 0; i < conditions.length; i++) {
      memberships.add(new ArrayList<>(1));
    }
    for (int j = 0; j < sampling.sets(); j++) {
      for (int i : sampling.set(j)) {
        memberships.get(i).add(j);
      }
    }
    double largest = Arrays.stream(conditions).max().orElseThrow();
    Map<List<Integer>, Double> needs = new LinkedHashMap<>();
    for (int i = 0; i < conditions.length; i++) {
      require(!memberships.get(i).isEmpty(), "every coordinate must lie in a set");
      needs.merge(memberships.get(i), conditions[i] / largest, Math::max);
    }
    return needs;
  }

  private static double[] simplex(TwoTier sampling, Map<List<Integer>, Double> needs) {
    require(
        Math.max(needs.size(), sampling.sets()) <= MOST_KINDS,
        "the linear program takes up to "
            + MOST_KINDS
            + " sets and as many different overlaps: use fewer or disjoint sets, or give their"
            + " probabilities");
    // In the variables tⱼ = uⱼ τ/|Sⱼ| every constraint has the coefficients 0 and 1.
    List<LinearConstraint> constraints = new ArrayList<>();
    needs.forEach(
        (sets, need) -> {
          double[] row = new double[sampling.sets()];
          sets.forEach(j -> row[j] = 1);
          constraints.add(new LinearConstraint(row, Relationship.GEQ, need));
        });
    double[] costs = new double[sampling.sets()];
    Arrays.setAll(costs, j -> 1 / share(sampling, j));
    double[] t =
        new SimplexSolver()
            .optimize(
                new LinearObjectiveFunction(costs, 0),
                new LinearConstraintSet(constraints),
                GoalType.MINIMIZE,
                new NonNegativeConstraint(true),
                PivotSelectionRule.BLAND)
            .getPoint();
    Arrays.setAll(t, j -> Math.max(0, t[j]) * costs[j]);
    return t;
  }

  private static double share(TwoTier sampling, int j) {
    return (double) sampling.taken(j) / sampling.set(j).length;
  }

  private static double[] conditions(double[] lipschitz, double[] ridge) {
    NsyncBounds.checkRidge(lipschitz, ridge);
    double[] conditions = new double[ridge.length];
    Arrays.setAll(conditions, i -> (lipschitz[i] + ridge[i]) / ridge[i]);
    return conditions;
  }

  private static double[] normalised(double[] weights) {
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }
}
