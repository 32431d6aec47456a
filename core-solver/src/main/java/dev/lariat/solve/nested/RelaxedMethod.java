package dev.lariat.solve.nested;

import dev.lariat.base.WrongCallException;
import dev.lariat.objective.loss.Family;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import java.util.Optional;

/**
 * The relaxed fit (Meinshausen, "Relaxed lasso"): one method chooses the features, and another fits
 * them again with the ridge term alone.
 */
public record RelaxedMethod(Method selecting, Method refitting) implements Method {
  /** The copy of the chosen columns, the refit's start and first scan, and one step. */
  static final int RESERVE = 1 + 2 * Reserve.STEP;

  @Override
  public String name() {
    return selecting.name();
  }

  @Override
  public void check(Outline outline) {
    Family loss = outline.loss();
    WrongCallException.require(
        outline.l1Ratio() > 0 || outline.groupRatio() > 0,
        "--relax drops the L1 term, so it needs --l1-ratio above 0");
    WrongCallException.require(
        loss.differentiable() || loss.hingeSmoothing().isEmpty(),
        "--relax does not combine with --loss hinge: use smoothed-hinge or squared-hinge");
    selecting.check(outline);
  }

  @Override
  public Optional<String> keepsAllColumns(Outline outline) {
    return selecting.keepsAllColumns(outline);
  }

  @Override
  public double lambdaMax(Run run) {
    return selecting.lambdaMax(run);
  }

  @Override
  public int reservedRounds(Outline outline) {
    return Math.max(RESERVE, selecting.reservedRounds(outline));
  }

  @Override
  public Solver solver(Run run) {
    return new RelaxedSolver(run, selecting.solver(run), refitting);
  }
}
