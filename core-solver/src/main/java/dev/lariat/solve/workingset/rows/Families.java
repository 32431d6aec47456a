package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Directions of little curvature: a parent column against children that share out its rows, such as
 * a site against its pages, or against its crosses with the hour. They are the columns of a sparse
 * matrix V.
 *
 * @param starts family f has the members from {@code starts[f]} to the next, its parent first
 * @param members positions in the working set
 * @param rests for each family ‖Av‖², over its parent's ‖a‖²
 */
record Families(int[] starts, int[] members, double[] weights, double[] rests)
    implements Serializable {
  static final Families NONE = new Families(new int[1], new int[0], new double[0], new double[0]);

  int count() {
    return rests.length;
  }

  long bytes() {
    return (long) (Integer.BYTES + Double.BYTES) * (members.length + rests.length);
  }

  /** The same families, given each column's new position. */
  Families moved(int[] positions) {
    return new Families(
        starts, Arrays.stream(members).map(j -> positions[j]).toArray(), weights, rests);
  }

  /** The families with these indexes. */
  Families only(int[] kept) {
    int[] newStarts = new int[kept.length + 1];
    for (int k = 0; k < kept.length; k++) {
      newStarts[k + 1] = newStarts[k] + starts[kept[k] + 1] - starts[kept[k]];
    }
    int[] places =
        Arrays.stream(kept).flatMap(f -> IntStream.range(starts[f], starts[f + 1])).toArray();
    return new Families(
        newStarts,
        Arrays.stream(places).map(e -> members[e]).toArray(),
        Vectors.pick(weights, places),
        Vectors.pick(rests, kept));
  }

  /** Adds V·t to the vector, with t the entries of {@code moves} from {@code origin} on. */
  void spread(double[] moves, int origin, double[] vector) {
    for (int f = 0; f < count(); f++) {
      for (int e = starts[f]; e < starts[f + 1]; e++) {
        vector[members[e]] += weights[e] * moves[origin + f];
      }
    }
  }
}
