package dev.lariat.solve.common;

import dev.lariat.base.matrix.Coefficients;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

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

  /** The number of scores per row. Where it is above 1, use the methods below. */
  default int outputs() {
    return 1;
  }

  default void warmStart(List<Coefficients> byOutput, List<Double> intercepts) {
    warmStart(byOutput.get(0), intercepts.get(0));
  }

  default void coefficients(int output, Consumer<Coefficients> sink) {
    coefficients(sink);
  }

  default double[] scores(int output) {
    return scores();
  }

  /** The scores by output and row. */
  default double[][] allScores() {
    return IntStream.range(0, outputs()).mapToObj(this::scores).toArray(double[][]::new);
  }

  @Override
  void close();
}
