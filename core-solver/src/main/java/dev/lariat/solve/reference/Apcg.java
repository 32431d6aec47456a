package dev.lariat.solve.reference;

import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SmoothedHingeLoss;
import dev.lariat.objective.penalty.PenaltyShape;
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

  /**
   * APCG with options.
   *
   * @param convexity μ from 0 to 1, or NaN for what the ridge term or the smoothing guarantees
   * @param restart whether at μ = 0 the momentum starts anew now and then
   * @param schedule the rounds of the primal form
   */
  public Apcg(double convexity, boolean restart, RoundPlan schedule) {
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
    choose(outline.loss(), outline.l1Ratio() < 1 && !outline.groups()).check(outline);
  }

  @Override
  public Solver solver(Run run) {
    PenaltyShape shape = run.problem().penalty();
    boolean ridge =
        shape.l1Ratio() < 1 && !shape.hasGroups() && !shape.factors().any(factor -> factor == 0);
    return choose(run.problem().loss(), ridge).solver(run);
  }

  private Method choose(Loss loss, boolean ridge) {
    return loss instanceof HingeLoss || (ridge && loss instanceof SmoothedHingeLoss)
        ? dual
        : primal;
  }
}
