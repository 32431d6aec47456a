package dev.lariat.base.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A sparse vector over column ids, which ascend strictly. */
public record Coefficients(long[] ids, double[] values) implements Serializable {
  public static final Coefficients NONE = new Coefficients(new long[0], new double[0]);

  /** Sorts pairs whose ids are distinct. The result may share the arrays. */
  public static Coefficients sorted(long[] ids, double[] values) {
    int ascending = 1;
    while (ascending < ids.length && ids[ascending - 1] < ids[ascending]) {
      ascending++;
    }
    if (ascending >= ids.length) {
      return new Coefficients(ids, values);
    }
    int[] order = SortedIds.order(ids);
    return new Coefficients(SortedIds.pick(ids, order), Vectors.pick(values, order));
  }

  /** Joins parts that share no id. */
  public static Coefficients join(List<Coefficients> parts) {
    int size = 0;
    for (Coefficients part : parts) {
      size += part.size();
    }
    long[] ids = new long[size];
    double[] values = new double[size];
    int at = 0;
    for (Coefficients part : parts) {
      System.arraycopy(part.ids, 0, ids, at, part.size());
      System.arraycopy(part.values, 0, values, at, part.size());
      at += part.size();
    }
    return sorted(ids, values);
  }

  /** The bytes of the ids and the values. */
  public long bytes() {
    return 16L * ids.length;
  }

  public int size() {
    return ids.length;
  }

  /** The value at an id, or the fallback where there is none. */
  public double get(long id, double fallback) {
    int position = Arrays.binarySearch(ids, id);
    return position < 0 ? fallback : values[position];
  }

  /** The values at the ascending ids, with 0 where there is none. */
  public double[] at(long[] wanted) {
    if (Arrays.equals(wanted, ids)) {
      return values.clone();
    }
    int[] positions = SortedIds.positions(wanted, ids);
    double[] found = new double[wanted.length];
    for (int k = 0; k < found.length; k++) {
      found[k] = positions[k] < 0 ? 0 : values[positions[k]];
    }
    return found;
  }

  public Coefficients withoutZeros() {
    int nonzeros = Vectors.nonzeros(values);
    if (nonzeros == ids.length) {
      return new Coefficients(ids.clone(), values.clone());
    }
    long[] keptIds = new long[nonzeros];
    double[] kept = new double[keptIds.length];
    int count = 0;
    for (int k = 0; k < ids.length; k++) {
      if (values[k] != 0) {
        keptIds[count] = ids[k];
        kept[count++] = values[k];
      }
    }
    return new Coefficients(keptIds, kept);
  }
}
