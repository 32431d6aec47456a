package dev.lariat.base.matrix;

import java.io.Serializable;
import java.util.Arrays;

/** The values of a block's entries, in one of the forms that hold them exactly. */
interface Values extends Serializable {
  /** Σ value[e] · vector[rows[e]]. Every form adds in one order, so all give the same bits. */
  double dot(int[] rows, int from, int to, double[] vector);

  /** Sets sums[k] to the same sum over the first k entries, for k from 1. */
  void runningSums(int[] rows, int from, int to, double[] vector, double[] sums);

  void addTo(int[] rows, int from, int to, double scale, double[] vector);

  /** Σ value[e]², with the same bits in every form. */
  double squares(int from, int to);

  /** {@link ColumnBlock#spread} for the entries from {@code first} up to at most {@code end}. */
  int spread(
      int[] rows, int first, int end, int from, int to, double[] factors, double[] out, int at);

  void read(int from, int count, double[] into, int at);

  /** Room for the given number of values, in this form. */
  Values blank(int count);

  /** Copies a run of values into a {@link #blank} of this form. */
  void copy(int from, int count, Values into, int at);

  int bytesPerValue();

  /** No value is larger in size. It is infinite where finding a bound would take a pass. */
  double bound();

  /** The narrowest form that holds the first {@code count} values exactly. */
  static Values narrowest(double[] values, int count) {
    int ones = 0;
    while (ones < count && values[ones] == 1) {
      ones++;
    }
    if (ones == count) {
      return new Ones();
    }
    CodedValues coded = CodedValues.tryToCode(values, count);
    return coded != null ? coded : new Doubles(values);
  }

  /** Any values. */
  record Doubles(double[] values) implements Values {
    @Override
    public double dot(int[] rows, int from, int to, double[] vector) {
      double[] v = values;
      double even = 0;
      double odd = 0;
      int e = from;
      for (; e < to - 1; e += 2) {
        even += v[e] * vector[rows[e]];
        odd += v[e + 1] * vector[rows[e + 1]];
      }
      return (e < to ? even + v[e] * vector[rows[e]] : even) + odd;
    }

    @Override
    public void runningSums(int[] rows, int from, int to, double[] vector, double[] sums) {
      double sum = 0;
      for (int e = from; e < to; e++) {
        sum += values[e] * vector[rows[e]];
        sums[e - from + 1] = sum;
      }
    }

    @Override
    public void addTo(int[] rows, int from, int to, double scale, double[] vector) {
      double[] v = values;
      for (int e = from; e < to; e++) {
        vector[rows[e]] += scale * v[e];
      }
    }

    @Override
    public double squares(int from, int to) {
      double even = 0;
      double odd = 0;
      int e = from;
      for (; e < to - 1; e += 2) {
        even += values[e] * values[e];
        odd += values[e + 1] * values[e + 1];
      }
      return (e < to ? even + values[e] * values[e] : even) + odd;
    }

    @Override
    public int spread(
        int[] rows, int first, int end, int from, int to, double[] factors, double[] out, int at) {
      int height = to - from;
      if (height > 0 && height <= end - first && rows[first + height - 1] < to) {
        // Every row has an entry.
        for (int i = 0; i < height; i++) {
          out[at + i] = factors[i] * values[first + i];
        }
        return first + height;
      }
      int e = first;
      for (; e < end && rows[e] < to; e++) {
        out[at - from + rows[e]] = factors[rows[e] - from] * values[e];
      }
      return e;
    }

    @Override
    public void read(int from, int count, double[] into, int at) {
      System.arraycopy(values, from, into, at, count);
    }

    @Override
    public Values blank(int count) {
      return new Doubles(new double[count]);
    }

    @Override
    public void copy(int from, int count, Values into, int at) {
      read(from, count, ((Doubles) into).values, at);
    }

    @Override
    public int bytesPerValue() {
      return Double.BYTES;
    }

    @Override
    public double bound() {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** Values that are all 1, as indicator features have. */
  record Ones() implements Values {
    @Override
    public double dot(int[] rows, int from, int to, double[] vector) {
      double even = 0;
      double odd = 0;
      int e = from;
      for (; e < to - 1; e += 2) {
        even += vector[rows[e]];
        odd += vector[rows[e + 1]];
      }
      return (e < to ? even + vector[rows[e]] : even) + odd;
    }

    @Override
    public void runningSums(int[] rows, int from, int to, double[] vector, double[] sums) {
      double sum = 0;
      for (int e = from; e < to; e++) {
        sum += vector[rows[e]];
        sums[e - from + 1] = sum;
      }
    }

    @Override
    public void addTo(int[] rows, int from, int to, double scale, double[] vector) {
      for (int e = from; e < to; e++) {
        vector[rows[e]] += scale;
      }
    }

    @Override
    public double squares(int from, int to) {
      return to - from;
    }

    @Override
    public int spread(
        int[] rows, int first, int end, int from, int to, double[] factors, double[] out, int at) {
      int e = first;
      for (; e < end && rows[e] < to; e++) {
        out[at - from + rows[e]] = factors[rows[e] - from];
      }
      return e;
    }

    @Override
    public void read(int from, int count, double[] into, int at) {
      Arrays.fill(into, at, at + count, 1);
    }

    @Override
    public Values blank(int count) {
      return this;
    }

    @Override
    public void copy(int from, int count, Values into, int at) {}

    @Override
    public int bytesPerValue() {
      return 0;
    }

    @Override
    public double bound() {
      return 1;
    }
  }
}
