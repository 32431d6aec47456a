package dev.lariat.solve.quasinewton;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.solve.common.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * The solver's state for a checkpoint. The scalars are the version of this layout, and the
 * intercepts. With one output the variables are the coefficients.
 *
 * <p>With several, a feature's id may take all of a long, and leaves no room for the output. So the
 * variables are a list under the ids 0, 1, 2, …, in which each coefficient takes four numbers: its
 * output, the upper and the lower 32 bits of its feature's id, and its value.
 */
record StackedSnapshot(
    long round, double[] intercepts, Consumer<Consumer<Stacked>> parts, int outputs)
    implements Snapshot {
  private static final int VERSION = 1;
  private static final int FIELDS = 4;

  record Contents(Stacked x, double[] intercepts) {}

  @Override
  public double[] scalars() {
    double[] scalars = new double[1 + outputs];
    scalars[0] = VERSION;
    System.arraycopy(intercepts, 0, scalars, 1, outputs);
    return scalars;
  }

  @Override
  public void variables(Consumer<Coefficients> sink) {
    long[] written = new long[1];
    parts.accept(
        part -> {
          sink.accept(outputs == 1 ? part.output(0) : listed(part, written[0]));
          written[0] += (long) FIELDS * part.size();
        });
  }

  private static Coefficients listed(Stacked part, long first) {
    double[] list = new double[FIELDS * part.size()];
    for (int k = 0; k < part.outputs(); k++) {
      for (int j = part.starts()[k]; j < part.starts()[k + 1]; j++) {
        list[FIELDS * j] = k;
        list[FIELDS * j + 1] = (double) (part.ids()[j] >>> 32);
        list[FIELDS * j + 2] = (double) (part.ids()[j] & 0xffffffffL);
        list[FIELDS * j + 3] = part.values()[j];
      }
    }
    return new Coefficients(LongStream.range(first, first + list.length).toArray(), list);
  }

  static Contents read(Coefficients variables, double[] scalars, int outputs) {
    if (scalars.length != 1 + outputs || scalars[0] != VERSION) {
      throw new BadInputException(
          "the checkpoint's state is from a newer Lariat: use that, or delete the checkpoint");
    }
    double[] intercepts = Arrays.copyOfRange(scalars, 1, scalars.length);
    if (outputs == 1) {
      return new Contents(Stacked.of(1, k -> variables), intercepts);
    }
    double[] list = variables.values();
    List<List<Integer>> places = new ArrayList<>();
    for (int k = 0; k < outputs; k++) {
      places.add(new ArrayList<>());
    }
    for (int at = 0; at < list.length; at += FIELDS) {
      places.get((int) list[at]).add(at);
    }
    Stacked x =
        Stacked.of(
            outputs,
            k ->
                Coefficients.sorted(
                    places.get(k).stream()
                        .mapToLong(at -> (long) list[at + 1] << 32 | (long) list[at + 2])
                        .toArray(),
                    places.get(k).stream().mapToDouble(at -> list[at + 3]).toArray()));
    return new Contents(x, intercepts);
  }
}
