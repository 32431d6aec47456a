package dev.lariat.solve.nested;

import dev.lariat.solve.common.LambdaMax;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import java.util.Optional;

/** The default method for the quantile loss. */
public record QuantileMethod() implements Method {
  /** The next smooth fit must get past its start and first scan, or it gains nothing. */
  static final int RESERVE = 2 * Reserve.STEP;

  @Override
  public String name() {
    return "auto";
  }

  @Override
  public void check(Outline outline) {}

  @Override
  public Optional<String> keepsAllColumns(Outline outline) {
    return outline.denseWorkingSet();
  }

  /**
   * Where targets tie with the quantile the subgradient is one of many, and this an upper bound.
   */
  @Override
  public double lambdaMax(Run run) {
    double[] dual =
        LambdaMax.withFreeColumns(run, this, solver -> ((QuantileSolver) solver).dualPoint())
            .orElseGet(() -> new QuantileSolver(run).dualPoint());
    return LambdaMax.at(run, dual);
  }

  @Override
  public int reservedRounds(Outline outline) {
    return RESERVE;
  }

  @Override
  public Solver solver(Run run) {
    return new QuantileSolver(run);
  }
}
