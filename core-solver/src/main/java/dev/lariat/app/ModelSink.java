package dev.lariat.app;

import dev.lariat.base.matrix.Coefficients;
import java.util.function.Consumer;

/** Takes the coefficients of a job's models as they are fitted. */
public interface ModelSink {
  /** The parts share no id and hold no zero. They can be had only during the call. */
  void add(int model, int point, Consumer<Consumer<Coefficients>> parts);

  /** Called after the last model. */
  default void flush() {}
}
