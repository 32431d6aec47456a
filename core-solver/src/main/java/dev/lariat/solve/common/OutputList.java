package dev.lariat.solve.common;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The coefficients of several outputs as the one sparse vector that a checkpoint holds. A feature's
 * id may take all of a long, and leaves no room for the output. So the vector is a list under the
 * ids 0, 1, 2, …: the version of this layout, then four numbers per coefficient. They are its
 * output, the upper and the lower 32 bits of its feature's id, and its value.
 */
public final class OutputList {
  private static final int VERSION = 1;
  private static final int FIELDS = 4;

  private final Consumer<Coefficients> sink;
  private long written = 1;

  /** Begins a list, whose parts go to the sink. */
  public OutputList(Consumer<Coefficients> sink) {
    this.sink = sink;
    sink.accept(new Coefficients(new long[1], new double[] {VERSION}));
  }

  public void add(int output, Coefficients part) {
    double[] list = new double[FIELDS * part.size()];
    for (int j = 0; j < part.size(); j++) {
      list[FIELDS * j] = output;
      list[FIELDS * j + 1] = (double) (part.ids()[j] >>> 32);
      list[FIELDS * j + 2] = (double) (part.ids()[j] & 0xffffffffL);
      list[FIELDS * j + 3] = part.values()[j];
    }
    sink.accept(new Coefficients(LongStream.range(written, written + list.length).toArray(), list));
    written += list.length;
  }

  /** The coefficients by output. */
  public static List<Coefficients> read(Coefficients vector, int outputs) {
    double[] list = vector.values();
    if (list.length % FIELDS != 1 || list[0] != VERSION) {
      throw new BadInputException(
          "the checkpoint's classes are stored by a newer Lariat: use that, or delete the checkpoint");
    }
    List<IntStream.Builder> places = new ArrayList<>();
    IntStream.range(0, outputs).forEach(output -> places.add(IntStream.builder()));
    for (int at = 1; at < list.length; at += FIELDS) {
      places.get((int) list[at]).add(at);
    }
    return places.stream().map(own -> coefficients(list, own.build().toArray())).toList();
  }

  private static Coefficients coefficients(double[] list, int[] places) {
    return Coefficients.sorted(
        IntStream.of(places)
            .mapToLong(at -> (long) list[at + 1] << 32 | (long) list[at + 2])
            .toArray(),
        IntStream.of(places).mapToDouble(at -> list[at + 3]).toArray());
  }
}
