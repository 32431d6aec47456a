package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.common.Method.Outline;
import dev.lariat.solve.reference.sampling.Subsets;
import dev.lariat.solve.reference.sampling.TwoTier;
import dev.lariat.solve.reference.theory.NsyncBounds;
import dev.lariat.solve.reference.theory.OptimalProbabilities;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Nonuniform synchronous coordinate descent: Algorithm 1, NSync, of Richtárik and Takáč, "On
 * optimal probabilities in stochastic coordinate descent methods", with a proximal step added.
 *
 * <pre>
 * draw a set Ŝ of coordinates
 * for all i in Ŝ, from the same x:  xᵢ ← prox_{Ψᵢ/wᵢ}(xᵢ − ∇ᵢφ(x)/wᵢ)
 * </pre>
 *
 * <p>φ(x) = f(x) + Σ vᵢxᵢ²/2 is the loss and the ridge term, with the paper's γ taken into v, and w
 * is w* of Theorem 6. Ψ is the L1 term and the bounds; without them this is the paper's step.
 *
 * @param subsets the law of Ŝ
 * @param optimal whether the probabilities of section 4 replace those of the law
 */
public record Nsync(Subsets subsets, boolean optimal) implements Algorithm {
  /** What one partition derives from the law: Ŝ on its coordinates, and wᵢ − vᵢ for each. */
  private record Plan(TwoTier sampling, double[] curvatures, double passesBetweenVisits) {}

  public Nsync {
    require(
        !optimal || subsets.tau() == 1 || subsets.hasSets(),
        "with --tau above 1, --sampling optimal chooses among sets of features: add --sets FILE,"
            + " or use --tau 1");
  }

  @Override
  public String name() {
    return "nsync";
  }

  @Override
  public void check(Outline outline) {
    Requirements.lipschitzGradient(name(), outline);
    Requirements.noGroups(name(), outline);
    require(
        !optimal || (outline.l1Ratio() < 1 && !outline.unpenalised()),
        "--sampling optimal needs a ridge term: use --l1-ratio below 1 and a lambda above 0, or"
            + " --sampling uniform");
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    Plan plan = plan(problem);
    int[] drawn = new int[plan.sampling().largestDraw()];
    double[] next = new double[drawn.length];
    boolean[] marks = new boolean[problem.coordinates()];
    for (long k = 0; k < updates; ) {
      int size = plan.sampling().draw(random, drawn, marks);
      for (int c = 0; c < size; c++) {
        int i = drawn[c];
        // The penalty's own proximal step holds the ridge term, which adds vᵢ to this curvature.
        double curvature = plan.curvatures()[i];
        next[c] =
            problem.lipschitz(i) == 0
                ? problem.x(i)
                : problem.penalty().step(i, problem.x(i), problem.partial(i), curvature);
      }
      for (int c = 0; c < size; c++) {
        problem.set(drawn[c], next[c]);
      }
      k += size;
    }
  }

  @Override
  public double passesBetweenVisits(LocalProblem problem, long done) {
    return plan(problem).passesBetweenVisits();
  }

  private Plan plan(LocalProblem problem) {
    return problem.memo(Plan.class, () -> makePlan(problem));
  }

  private Plan makePlan(LocalProblem problem) {
    int n = problem.coordinates();
    double[] lipschitz = new double[n];
    double[] ridge = new double[n];
    Arrays.setAll(ridge, problem::ridge);
    // Centring couples all coordinates, but it only lowers the Hessian: the ESO of the columns as
    // they are, which is as sparse as they, still holds.
    Arrays.setAll(lipschitz, subsets.tau() == 1 ? problem::lipschitz : problem::uncentredLipschitz);
    TwoTier sampling = subsets.on(problem.columns().ids());
    if (optimal) {
      require(
          Arrays.stream(ridge).allMatch(weight -> weight > 0),
          "--sampling optimal needs a ridge term on every feature: use penalty factors above 0, or"
              + " --sampling uniform");
      sampling =
          subsets.hasSets()
              ? sampling.withWeights(OptimalProbabilities.parallel(sampling, lipschitz, ridge))
              : TwoTier.serial(OptimalProbabilities.serial(lipschitz, ridge));
    }
    int[] degrees = NsyncBounds.degrees(sampling, problem.columns(), problem.rows());
    double[] weights = NsyncBounds.stepWeights(sampling, degrees, lipschitz, ridge);
    // wᵢ − vᵢ is at least Lᵢ, which the subtraction loses where vᵢ is far larger.
    Arrays.setAll(weights, i -> Math.max(weights[i] - ridge[i], lipschitz[i]));
    return new Plan(sampling, weights, BlockDraws.passesBetweenVisits(sampling.probabilities()));
  }
}
