package dev.lariat.objective.loss;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Half the Breslow deviance: Σ_t [d_t log(S_t / d_t) − Σ_{events at t} wᵢzᵢ], where S_t sums eᵢ =
 * wᵢ exp(zᵢ) over the rows at risk and d_t is the weight of the events. The gradient is μᵢ −
 * wᵢ·eventᵢ, with the expected events μᵢ = eᵢ Σ_{t ≤ tᵢ} d_t / S_t. Every method is one or two
 * passes over the {@link RiskSets}.
 *
 * <p>An evaluation's extra holds eᵢ / S_t for each sorted row, t being its own step; then for each
 * step the share of S_t that stays at risk afterwards. Shares cannot overflow.
 */
final class PartialLikelihood implements JointLoss {
  /** A sum this small beside its terms is rounding. */
  private static final double ROUNDING = 1e-13;

  private final double[] weights;
  private final int[] rows;
  private final int[] steps;
  private final int[] strata;
  private final int staying;

  // By sorted row.
  private final double[] sortedWeights;
  private final double[] observed;
  private final double[] offsets;

  /** d_t, by step. */
  private final double[] events;

  PartialLikelihood(Targets targets) {
    RiskSets sets = RiskSets.of(targets);
    this.weights = targets.shares();
    this.rows = sets.rows();
    this.steps = sets.steps();
    this.strata = sets.strata();
    this.staying = rows.length;
    this.sortedWeights = Vectors.pick(weights, rows);
    this.observed =
        Arrays.stream(rows).mapToDouble(i -> targets.event(i) ? weights[i] : 0).toArray();
    this.offsets = Arrays.stream(rows).mapToDouble(targets::offset).toArray();
    this.events = new double[sets.stepCount()];
    Arrays.setAll(events, t -> Arrays.stream(observed, steps[t], steps[t + 1]).sum());
  }

  boolean hasEvents() {
    return events.length > 0;
  }

  @Override
  public int outputs() {
    return 1;
  }

  @Override
  public double[] weights() {
    return weights;
  }

  @Override
  public double[] nullIntercepts() {
    return new double[1];
  }

  @Override
  public Evaluation evaluate(double[][] scores, @Nullable Evaluation spare) {
    double[] extra = spare == null ? new double[staying + events.length] : spare.extra();
    double[] slopes = spare == null ? new double[weights.length] : spare.slopes()[0];
    double[] terms = new double[events.length];
    for (int s = 0; s + 1 < strata.length; s++) {
      sumRiskSets(scores[0], strata[s], strata[s + 1], extra, terms);
      double hazard = 0;
      for (int t = strata[s + 1] - 1; t >= strata[s]; t--) {
        hazard += events[t];
        for (int at = steps[t]; at < steps[t + 1]; at++) {
          slopes[rows[at]] = hazard * extra[at] - observed[at];
        }
        hazard *= extra[staying + t];
      }
    }
    return new Evaluation(
        scores, Math.max(0, Vectors.sum(terms)), new double[][] {slopes}, new double[1], extra);
  }

  /** Sums each S_t of one stratum in units of exp(the largest score at risk). */
  private void sumRiskSets(double[] scores, int first, int end, double[] extra, double[] terms) {
    double top = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (int t = first; t < end; t++) {
      double before = top;
      for (int at = steps[t]; at < steps[t + 1]; at++) {
        extra[at] = scores[rows[at]] + offsets[at];
        top = extra[at] <= top ? top : extra[at];
      }
      double later = top == before ? sum : sum * Math.exp(before - top);
      double term = 0;
      sum = later;
      for (int at = steps[t]; at < steps[t + 1]; at++) {
        term += observed[at] * (top - extra[at]);
        extra[at] = sortedWeights[at] * Math.exp(extra[at] - top);
        sum += extra[at];
      }
      for (int at = steps[t]; at < steps[t + 1]; at++) {
        extra[at] /= sum;
      }
      extra[staying + t] = later / sum;
      terms[t] = term + events[t] * Math.log(sum / events[t]);
    }
  }

  /** μ, which bounds the Hessian from above, also once it is centred. */
  @Override
  public double[] curvature(Evaluation at, int output, double damping) {
    double[] curvature = new double[weights.length];
    for (int k = 0; k < rows.length; k++) {
      double expected = at.slopes()[0][rows[k]] + observed[k];
      curvature[rows[k]] = Math.max(expected, damping * observed[k]);
    }
    return curvature;
  }

  /** μᵢuᵢ − eᵢ Σ_{t ≤ tᵢ} d_t ū_t / S_t, where ū_t is the mean of u over the rows at risk. */
  @Override
  public double[][] hessianTimes(Evaluation point, double[][] direction) {
    double[] extra = point.extra();
    double[] means = new double[events.length];
    double[] product = new double[weights.length];
    for (int s = 0; s + 1 < strata.length; s++) {
      double mean = 0;
      for (int t = strata[s]; t < strata[s + 1]; t++) {
        mean *= extra[staying + t];
        for (int at = steps[t]; at < steps[t + 1]; at++) {
          mean += extra[at] * direction[0][rows[at]];
        }
        means[t] = mean;
      }
      double hazard = 0;
      double weighted = 0;
      for (int t = strata[s + 1] - 1; t >= strata[s]; t--) {
        hazard += events[t];
        weighted += events[t] * means[t];
        for (int at = steps[t]; at < steps[t + 1]; at++) {
          product[rows[at]] = extra[at] * (hazard * direction[0][rows[at]] - weighted);
        }
        hazard *= extra[staying + t];
        weighted *= extra[staying + t];
      }
    }
    return new double[][] {product};
  }

  /** The gradient sums to 0 in every stratum already. */
  @Override
  public double[][] balanced(Evaluation at) {
    return at.slopes();
  }

  /**
   * A dual point θ gives row i the mass mᵢ = θᵢ + wᵢ·eventᵢ of all events. Going forward in time,
   * the mass C_t that has arisen and is not yet given out splits between the step's rows and the
   * rest R_t, which is the sum of θ over the later rows. The gap is Σ_t C_t times the relative
   * entropy of that split to the one in proportion to e. It is infinite unless m ≥ 0, R ≥ 0, and θ
   * sums to 0 in each stratum.
   */
  @Override
  public double fenchelGap(Evaluation point, double[][] dual, double scale) {
    double[] extra = point.extra();
    double gap = 0;
    for (int s = 0; s + 1 < strata.length; s++) {
      double rest = 0;
      double size = 0;
      for (int t = strata[s]; t < strata[s + 1]; t++) {
        double kept = rest < 0 && rest >= -ROUNDING * size ? 0 : rest;
        for (int at = steps[t]; at < steps[t + 1]; at++) {
          rest += scale * dual[0][rows[at]];
          size += Math.abs(dual[0][rows[at]]) + observed[at];
        }
        double available = Math.max(rest, 0) + events[t];
        gap += t == strata[s] ? 0 : term(kept, available, extra[staying + t]);
        for (int at = steps[t]; at < steps[t + 1]; at++) {
          gap += term(scale * dual[0][rows[at]] + observed[at], available, extra[at]);
        }
      }
      gap += Math.abs(rest) <= ROUNDING * size ? 0 : Double.POSITIVE_INFINITY;
    }
    return gap;
  }

  /** With a mass near the expected one, (m − μ)² / 2min(m, μ) bounds the term without a log. */
  private static double term(double mass, double available, double share) {
    double expected = available * share;
    double change = mass - expected;
    return mass < 2 * expected && expected < 2 * mass
        ? change * change / (mass + expected - Math.abs(change))
        : Divergence.relativeEntropy(mass, Math.log(expected));
  }
}
