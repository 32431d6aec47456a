package dev.lariat.solve.common;

import dev.lariat.base.matrix.Coefficients;
import java.util.function.Consumer;

/** All that the same solver needs to continue in another process. */
public interface Snapshot {
  long round();

  /** A few numbers, whose meaning is the solver's. */
  double[] scalars();

  /** Streams the variables in parts that share no id. It costs nothing until it is called. */
  void variables(Consumer<Coefficients> sink);
}
