package dev.lariat.solve.common;

import dev.lariat.base.matrix.Coefficients;
import java.util.function.Consumer;

/** One method at work on one problem. It owns the partitions' states until it is closed. */
public interface Solver extends AutoCloseable {
  /** Starts the next solve from a model. Features that the data lacks are passed over. */
  void warmStart(Coefficients coefficients, double intercept);

  /** Starts the next solve from what a {@link Snapshot} of the same kind of solver held. */
  void resume(Coefficients variables, double[] scalars);

  /** Solves at λ, starting from where the solver stands. */
  Solution solve(double lambda);

  /** Streams the non-zero coefficients, in the input's units, in parts that share no id. */
  void coefficients(Consumer<Coefficients> sink);

  /** a·x + b for every row, those of weight 0 included, without offsets. */
  double[] scores();

  @Override
  void close();
}
