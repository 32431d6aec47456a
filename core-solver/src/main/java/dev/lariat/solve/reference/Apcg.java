package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.svm.DualApcg;

/**
 * The accelerated proximal coordinate gradient method of Lin, Lu and Xiao: {@link DualApcg} for the
 * hinge, and for the smoothed hinge where every coefficient has a ridge term; {@link PrimalApcg}
 * for all else.
 */
public final class Apcg implements Method {
  private final Method primal;
  private final Method dual;
  private final boolean scheduled;

  /**
   * APCG with options.
   *
   * @param convexity μ from 0 to 1, or NaN for what the ridge term or the smoothing guarantees
   * @param restart whether at μ = 0 the momentum starts anew now and then
   * @param schedule the rounds of the primal form
   */
  public Apcg(double convexity, boolean restart, RoundPlan schedule) {
    this.scheduled = !schedule.equals(RoundPlan.DEFAULT);
    this.dual = new DualApcg(convexity, restart);
    this.primal = new PrimalMethod(new PrimalApcg(convexity, restart), schedule);
  }

  public Apcg() {
    this(Double.NaN, true, RoundPlan.DEFAULT);
  }

  @Override
  public String name() {
    return "apcg";
  }

  @Override
  public void check(Outline outline) {
    choose(outline).check(outline);
    require(
        !scheduled || !usesDual(outline),
        "apcg solves this problem's dual, where it sets the work of a round itself: leave out"
            + " --passes-per-round and --updates-per-round");
  }

  @Override
  public int reservedRounds(Outline outline) {
    return choose(outline).reservedRounds(outline);
  }

  @Override
  public Solver solver(Run run) {
    return choose(Outline.of(run.problem(), 1)).solver(run);
  }

  private Method choose(Outline outline) {
    return usesDual(outline) ? dual : primal;
  }

  private static boolean usesDual(Outline outline) {
    boolean ridge = outline.l1Ratio() < 1 && !outline.groups() && !outline.freeFeatures();
    return outline.loss().hingeSmoothing().isPresent()
        && (ridge || !outline.loss().differentiable());
  }
}
