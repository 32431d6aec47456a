package dev.lariat.solve.reference;

import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;

/**
 * A published method on the columns, in rounds.
 *
 * @param checksIsotonicity whether each solve first says if Saha and Tewari's theorems apply to it
 */
public record PrimalMethod(Algorithm algorithm, RoundPlan schedule, boolean checksIsotonicity)
    implements Method {

  public PrimalMethod(Algorithm algorithm, RoundPlan schedule) {
    this(algorithm, schedule, false);
  }

  public PrimalMethod(Algorithm algorithm) {
    this(algorithm, RoundPlan.DEFAULT);
  }

  @Override
  public String name() {
    return algorithm.name();
  }

  @Override
  public void check(Outline outline) {
    algorithm.check(outline);
    if (checksIsotonicity) {
      IsotonicityCheck.check(outline);
    }
  }

  @Override
  public int reservedRounds(Outline outline) {
    return Reserve.STEP;
  }

  @Override
  public Solver solver(Run run) {
    return new RoundsSolver(run, this);
  }
}
