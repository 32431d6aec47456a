package dev.lariat.engine;

import dev.lariat.base.matrix.Coefficients;
import java.io.Serializable;

/**
 * What a partition carries from round to round. Its arrays are never changed.
 *
 * @param ids the working set, ascending
 * @param x the coefficient of each of those columns
 * @param extra whatever else the method needs, such as earlier iterates
 */
public record PartitionState(long[] ids, double[] x, double[]... extra) implements Serializable {
  public static final PartitionState EMPTY = new PartitionState(new long[0], new double[0]);

  public Coefficients coefficients() {
    return new Coefficients(ids, x);
  }
}
