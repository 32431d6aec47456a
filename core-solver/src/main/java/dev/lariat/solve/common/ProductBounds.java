package dev.lariat.solve.common;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Upper bounds on |aⱼ·θ| for a partition's resident columns, carried from scan to scan. If θ is c
 * times the last one plus r, the new bound is |c| times the old plus ‖aⱼ‖·‖r‖. Along a path θ turns
 * slowly, so most columns stay far enough from their threshold not to be read. A scan's result is
 * the same with any valid bounds or none, so a task that runs elsewhere may start without.
 *
 * @param token that of the rules whose centres the columns have
 * @param norms ‖aⱼ‖ by block; empty until two dual points have been near each other
 * @param bounds by block; empty if none are known
 */
record ProductBounds(long token, double[] dual, List<double[]> norms, List<double[]> bounds) {
  /** Reading a column with fewer entries costs little more than keeping its bound. */
  private static final int LEAST_MEAN_ENTRIES = 24;

  /** The passes over θ must be small beside the pass over the columns. */
  private static final int LEAST_ENTRIES_PER_ROW = 16;

  /** After a larger turn ‖r‖ / ‖θ‖ hardly any bound would help. */
  private static final double MOST_TURN = 0.15;

  /**
   * How the bounds pass to a new dual point: times the factor, plus the norm times the distance.
   */
  record Move(double factor, double distance) {}

  static boolean suit(Partition partition) {
    long entries = partition.columns().entries();
    return partition.columns().resident()
        && entries >= LEAST_MEAN_ENTRIES * partition.columns().columns()
        && entries >= (long) LEAST_ENTRIES_PER_ROW * partition.rows();
  }

  /** The move to a dual point, with room for rounding, or null if it is too far. */
  @Nullable Move to(double[] next) {
    double factor = Vectors.dot(next, dual) / Vectors.dot(dual, dual);
    double[] rest = Vectors.plus(next, -factor, dual);
    double distance = Math.sqrt(Vectors.dot(rest, rest));
    double length = Math.sqrt(Vectors.dot(next, next));
    return distance <= MOST_TURN * length && length > 1e-120
        ? new Move(Math.abs(factor), distance + 1e-7 * length)
        : null;
  }
}
