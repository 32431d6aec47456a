package dev.lariat;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Rows with their labels, copied from arrays and immutable. Arrays that do not fit together, or
 * hold a number that is not finite or is above 1e100 in size, throw an {@link
 * IllegalArgumentException}.
 */
public final class Data {
  final ColumnBlock columns;
  final Targets targets;

  private Data(ColumnBlock columns, Targets targets) {
    this.columns = columns;
    this.targets = targets;
  }

  /** Rows of equal length. A feature's id is its position in a row, from 0. */
  public static Data dense(double[][] rows, double[] labels) {
    long[] all = IntStream.range(0, rows.length == 0 ? 0 : rows[0].length).asLongStream().toArray();
    long[][] features = new long[rows.length][];
    Arrays.fill(features, all);
    return sparse(features, rows, labels);
  }

  /** Row i has {@code values[i][k]} for the feature {@code features[i][k]}, in any order. */
  public static Data sparse(long[][] features, double[][] values, double[] labels) {
    if (labels.length == 0 || features.length != labels.length || values.length != labels.length) {
      throw new BadInputException(
          "there are " + values.length + " rows and " + labels.length + " labels");
    }
    long[] ids =
        Arrays.stream(features).flatMapToLong(Arrays::stream).sorted().distinct().toArray();
    if (ids.length > 0 && ids[0] < 0) {
      throw new BadInputException("the feature id " + ids[0] + " is negative");
    }
    int[] starts = new int[ids.length + 1];
    for (int i = 0; i < labels.length; i++) {
      checked(values[i], features[i].length, "row " + i);
      for (int k = 0; k < values[i].length; k++) {
        starts[Arrays.binarySearch(ids, features[i][k]) + 1] += values[i][k] != 0 ? 1 : 0;
      }
    }
    Arrays.parallelPrefix(starts, Math::addExact);
    int[] next = starts.clone();
    int[] lastRow = new int[ids.length];
    int[] rows = new int[starts[ids.length]];
    double[] entries = new double[rows.length];
    for (int i = 0; i < labels.length; i++) {
      for (int k = 0; k < values[i].length; k++) {
        int j = Arrays.binarySearch(ids, features[i][k]);
        if (lastRow[j] == i + 1) {
          throw new BadInputException("row " + i + " has the feature " + ids[j] + " twice");
        }
        lastRow[j] = i + 1;
        if (values[i][k] != 0) {
          rows[next[j]] = i;
          entries[next[j]++] = values[i][k];
        }
      }
    }
    return new Data(
        ColumnBlock.of(ids, starts, rows, entries),
        new Targets(checked(labels, labels.length, "the labels").clone()));
  }

  /** The same rows with a weight each, none negative. Only their ratios matter. */
  public Data weights(double[] weights) {
    double[] copy = checked(weights, targets.rows(), "the weights").clone();
    return new Data(columns, new Targets(targets.labels(), copy, targets.offsets()));
  }

  /** The same rows with a fixed term added to each one's score. */
  public Data offsets(double[] offsets) {
    double[] copy = checked(offsets, targets.rows(), "the offsets").clone();
    return new Data(columns, new Targets(targets.labels(), targets.weights(), copy));
  }

  private static double[] checked(double[] numbers, int length, String what) {
    if (numbers.length != length) {
      throw new BadInputException(what + ": " + numbers.length + " numbers, not " + length);
    }
    for (int k = 0; k < length; k++) {
      if (!(Math.abs(numbers[k]) <= 1 / MeanLoss.SMALLEST_SCALE)) {
        throw new BadInputException(what + ": " + numbers[k] + " at position " + k);
      }
    }
    return numbers;
  }
}
