package dev.lariat.solve.reference;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import java.util.Arrays;

/**
 * One partition's share of a round: the algorithm's updates on its {@link LocalProblem}. It returns
 * Ax over its columns, made afresh, so that no rounding error passes from round to round.
 *
 * <p>The state's extra arrays are x₀, the best x of the restarts so far, and what the algorithm
 * carries. The first two are empty where nothing needs them.
 *
 * @param scores Ax + b + offsets
 * @param round the rounds since the run left x₀
 * @param stream counts the solver's rounds, and names the random stream
 */
record LocalRound(
    Algorithm algorithm,
    RoundPlan schedule,
    Subproblems subproblems,
    Shared<double[]> scores,
    long round,
    long seed,
    long stream)
    implements Step<LocalRound.Updated> {

  /**
   * A partition's model after a round.
   *
   * @param passes the round's updates, as a share of the partition's blocks
   * @param passesBetweenVisits the expected wait for the block that is drawn least often
   */
  record Updated(
      double penalty, long nonzeros, long columns, double passes, double passesBetweenVisits)
      implements Reply {
    static final Updated EMPTY = new Updated(0, 0, 0, 0, 0);

    @Override
    public long bytes() {
      return 5 * Double.BYTES;
    }
  }

  private static final int START = 0;
  private static final int BEST = 1;
  private static final int CARRIED = 2;
  private static final double[] NONE = new double[0];

  @Override
  public Outcome<LocalRound.Updated> apply(Partition partition, PartitionState state) {
    if (state.ids().length == 0) {
      return new Outcome<>(state, Updated.EMPTY, RowVector.ZERO);
    }
    double[][] extra = state.extra();
    boolean keepsStart = schedule.restarts() > 1 || algorithm.needsStart();
    double[] start = round > 0 ? extra[START] : keepsStart ? state.x() : NONE;
    double[] best = extra.length > BEST ? extra[BEST] : NONE;
    BlockLayout layout = subproblems.layout(partition, state);
    LocalProblem problem =
        new LocalProblem(
            layout, subproblems.loss(), scores.get(), subproblems.sigma(), state.x(), start);
    if (round > 0) {
      problem.carry(Arrays.copyOfRange(extra, CARRIED, extra.length));
    }

    long updates = schedule.updatesFor(problem.blocks());
    long done = round * updates;
    algorithm.run(problem, done, updates, Seeds.stream(seed, stream, partition.index()));

    double[] x = problem.x();
    double[][] next = new double[CARRIED + problem.carried().length][];
    next[START] = start;
    next[BEST] = best;
    System.arraycopy(problem.carried(), 0, next, CARRIED, problem.carried().length);
    return new Outcome<>(
        new PartitionState(state.ids(), x, next),
        new Updated(
            layout.penalty.value(x),
            Vectors.nonzeros(x),
            x.length,
            (double) updates / problem.blocks(),
            algorithm.passesBetweenVisits(problem, done)),
        subproblems.columns(partition, state).product(x, partition.rows()));
  }

  /**
   * Ends one of the restarts, and returns Ax for the point from which the partition goes on.
   *
   * @param isBest whether this run's x is the best so far
   * @param isLast whether to go on from the best x rather than from x₀
   */
  record Rewind(Subproblems subproblems, boolean isBest, boolean isLast) implements Step<Updated> {
    @Override
    public Outcome<Updated> apply(Partition partition, PartitionState state) {
      if (state.ids().length == 0) {
        return new Outcome<>(state, Updated.EMPTY, RowVector.ZERO);
      }
      double[] start = state.extra()[START];
      double[] best = isBest ? state.x() : state.extra()[BEST];
      double[] x = isLast ? best : start;
      return new Outcome<>(
          new PartitionState(state.ids(), x, start, isLast ? NONE : best),
          new Updated(
              subproblems.layout(partition, state).penalty.value(x),
              Vectors.nonzeros(x),
              x.length,
              0,
              0),
          subproblems.columns(partition, state).product(x, partition.rows()));
    }
  }
}
