package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.solve.common.Method.Outline;
import dev.lariat.solve.reference.theory.Isotonicity;
import java.util.Arrays;

/** Runs {@link Isotonicity} where the columns are, at the start of a solve. */
record IsotonicityCheck(Subproblems subproblems, Shared<double[]> scores)
    implements Step<IsotonicityCheck.Findings> {
  /** The two features that may break isotonicity, or none, and the kind of the start. */
  record Findings(long[] pair, boolean supersolution, boolean subsolution) implements Reply {
    @Override
    public long bytes() {
      return 8L * pair.length + 2;
    }
  }

  static void check(Outline outline) {
    require(
        !outline.intercept() && !outline.groups(),
        "--check-isotonicity is for the paper's problem: add --no-intercept, and use no --groups");
  }

  /** One line for the log. */
  static String verdict(Partitions partitions, Subproblems subproblems, Shared<double[]> scores) {
    if (partitions.count() > 1) {
      return "isotonicity is not checked: Theorem 8.3 is about --partitions 1";
    }
    Findings reply = partitions.read("isotonicity", 0, new IsotonicityCheck(subproblems, scores));
    long[] pair = reply.pair();
    if (pair.length > 0) {
      return "isotonicity is not shown, so Theorem 8.3 promises nothing: the Hessian's entry of"
          + (" features " + pair[0] + " and " + pair[1] + " may be positive");
    }
    boolean above = reply.supersolution();
    if (above || reply.subsolution()) {
      return "isotonicity holds and the start is a "
          + (above ? "supersolution" : "subsolution")
          + ": by Theorem 8.3, F(ccm) <= F(ccd) <= F(ista) after every pass";
    }
    return "isotonicity holds, but the start is neither a supersolution nor a subsolution, so"
        + " Theorem 8.3 promises nothing";
  }

  @Override
  public Outcome<IsotonicityCheck.Findings> apply(Partition partition, PartitionState state) {
    BlockLayout layout = subproblems.layout(partition, state);
    LocalProblem problem =
        new LocalProblem(layout, subproblems.loss(), scores.get(), 1, state.x(), state.x());
    long[] pair =
        Isotonicity.violation(layout.columns, layout.rows.weights(), problem.quadratic())
            .map(found -> new long[] {found.first(), found.second()})
            .orElse(new long[0]);
    double[] gradient = new double[problem.coordinates()];
    Arrays.setAll(gradient, problem::partial);
    return new Outcome<>(
        state,
        new Findings(
            pair,
            Isotonicity.isSupersolution(layout.penalty, problem.x(), gradient),
            Isotonicity.isSubsolution(layout.penalty, problem.x(), gradient)));
  }
}
