package dev.lariat.base.matrix;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on dense vectors of equal length. */
public final class Vectors {
  private static final int BLOCK = 1024;

  private Vectors() {}

  /** In four sums, so that the processor need not wait for each addition. */
  public static double dot(double[] left, double[] right) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < left.length - 3; i += 4) {
      first += left[i] * right[i];
      second += left[i + 1] * right[i + 1];
      third += left[i + 2] * right[i + 2];
      fourth += left[i + 3] * right[i + 3];
    }
    for (; i < left.length; i++) {
      first += left[i] * right[i];
    }
    return (first + second) + (third + fourth);
  }

  /** Σ weights[i] · left[i] · right[i]. */
  public static double dot(double[] left, double[] weights, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += weights[i] * left[i] * right[i];
    }
    return sum;
  }

  /** The sum, taken in blocks, which keeps the rounding of a long vector small. */
  public static double sum(double[] vector) {
    double sum = 0;
    for (int from = 0; from < vector.length; from += Math.min(BLOCK, vector.length - from)) {
      sum += sum(vector, from, from + Math.min(BLOCK, vector.length - from));
    }
    return sum;
  }

  private static double sum(double[] vector, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      first += vector[i];
      second += vector[i + 1];
      third += vector[i + 2];
      fourth += vector[i + 3];
    }
    for (; i < to; i++) {
      first += vector[i];
    }
    return (first + second) + (third + fourth);
  }

  /** The largest absolute value, or NaN if there is one. */
  public static double largestSize(double[] vector) {
    double largest = 0;
    for (double value : vector) {
      // This branch is rarely taken, which makes it cheaper than a chain of maxima.
      if (!(Math.abs(value) <= largest)) {
        largest = Math.max(largest, Math.abs(value));
      }
    }
    return largest;
  }

  /** The mean absolute value. */
  public static double meanSize(double[] vector) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i < vector.length - 1; i += 2) {
      even += Math.abs(vector[i]);
      odd += Math.abs(vector[i + 1]);
    }
    return ((i < vector.length ? even + Math.abs(vector[i]) : even) + odd) / vector.length;
  }

  /** Adds scale times {@code other} to the vector. */
  public static void add(double[] vector, double scale, double[] other) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] += scale * other[i];
    }
  }

  /** Raises each entry to at least scale times that of {@code floors}. */
  public static void raise(double[] vector, double scale, double[] floors) {
    for (int i = 0; i < vector.length; i++) {
      double floor = scale * floors[i];
      if (vector[i] < floor) {
        vector[i] = floor;
      }
    }
  }

  /** Adds a number to every entry. */
  public static void shift(double[] vector, double amount) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] += amount;
    }
  }

  /** The new vector {@code vector + scale · other}. */
  public static double[] plus(double[] vector, double scale, double[] other) {
    double[] sum = vector.clone();
    add(sum, scale, other);
    return sum;
  }

  /** The new vector {@code now + momentum · (now − before)}. */
  public static double[] extrapolate(double[] now, double momentum, double[] before) {
    double[] ahead = new double[now.length];
    for (int i = 0; i < ahead.length; i++) {
      ahead[i] = now[i] + momentum * (now[i] - before[i]);
    }
    return ahead;
  }

  public static int nonzeros(double[] vector) {
    int count = 0;
    for (double value : vector) {
      count += value != 0 ? 1 : 0;
    }
    return count;
  }

  /** The entries at the positions. */
  public static double[] pick(double[] vector, int[] positions) {
    double[] picked = new double[positions.length];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = vector[positions[k]];
    }
    return picked;
  }

  /** The rows in the order of their keys, and of equal keys as given. −0 equals 0. */
  public static int[] sortedBy(int[] rows, IntToDoubleFunction key) {
    double[] keys = Arrays.stream(rows).mapToDouble(row -> key.applyAsDouble(row) + 0.0).toArray();
    double[] ascending = keys.clone();
    Arrays.sort(ascending);
    // Equal keys take the same way through the search, and so find the same place.
    long[] packed = new long[rows.length];
    Arrays.setAll(packed, at -> (long) Arrays.binarySearch(ascending, keys[at]) << 32 | at);
    Arrays.sort(packed);
    return Arrays.stream(packed).mapToInt(entry -> rows[(int) entry]).toArray();
  }
}
