package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.solve.common.OutputList;
import dev.lariat.solve.common.Snapshot;
import java.util.List;
import java.util.function.Consumer;

/**
 * The solver's state for a checkpoint. The scalars are the intercepts. The variables are the
 * coefficients, which for several outputs form an {@link OutputList}.
 */
record StackedSnapshot(long round, double[] scalars, Consumer<Consumer<Stacked>> parts)
    implements Snapshot {

  @Override
  public void variables(Consumer<Coefficients> sink) {
    if (scalars.length == 1) {
      parts.accept(part -> sink.accept(part.output(0)));
      return;
    }
    OutputList list = new OutputList(sink);
    parts.accept(
        part -> {
          for (int k = 0; k < scalars.length; k++) {
            list.add(k, part.output(k));
          }
        });
  }

  static Stacked read(Coefficients variables, int outputs) {
    List<Coefficients> byOutput =
        outputs == 1 ? List.of(variables) : OutputList.read(variables, outputs);
    return Stacked.of(outputs, byOutput::get);
  }
}
