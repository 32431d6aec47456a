package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A sparse vector for each output, one after the other. Ids ascend strictly within an output.
 *
 * @param starts where each output begins, and where the last ends
 */
record Stacked(long[] ids, int[] starts, double[] values) implements Reply {

  static Stacked of(int outputs, IntFunction<Coefficients> output) {
    List<Coefficients> parts = IntStream.range(0, outputs).mapToObj(output).toList();
    int[] starts = new int[outputs + 1];
    for (int k = 0; k < outputs; k++) {
      starts[k + 1] = Math.addExact(starts[k], parts.get(k).size());
    }
    Stacked all = new Stacked(new long[starts[outputs]], starts, new double[starts[outputs]]);
    for (int k = 0; k < outputs; k++) {
      System.arraycopy(parts.get(k).ids(), 0, all.ids, starts[k], parts.get(k).size());
      System.arraycopy(parts.get(k).values(), 0, all.values, starts[k], parts.get(k).size());
    }
    return all;
  }

  static Stacked none(int outputs) {
    return new Stacked(new long[0], new int[outputs + 1], new double[0]);
  }

  /** The variables of a state that {@link #state} made, or of an empty one. */
  static Stacked of(PartitionState state, int outputs) {
    return state.extra().length == 0
        ? none(outputs)
        : new Stacked(
            state.ids(),
            Arrays.stream(state.extra()[0]).mapToInt(start -> (int) start).toArray(),
            state.x());
  }

  /** Joins parts that share no feature. */
  static Stacked join(List<Stacked> parts) {
    return of(
        parts.get(0).outputs(),
        k -> Coefficients.join(parts.stream().map(part -> part.output(k)).toList()));
  }

  /** A state whose extra vectors are the starts and the earlier values. */
  PartitionState state(double[] earlier) {
    return new PartitionState(
        ids, values, Arrays.stream(starts).asDoubleStream().toArray(), earlier);
  }

  PartitionState state() {
    return state(values);
  }

  int outputs() {
    return starts.length - 1;
  }

  int size() {
    return ids.length;
  }

  Coefficients output(int k) {
    return new Coefficients(Arrays.copyOfRange(ids, starts[k], starts[k + 1]), part(values, k));
  }

  /** One output's part of a vector that is stacked like this one. */
  double[] part(double[] vector, int k) {
    return Arrays.copyOfRange(vector, starts[k], starts[k + 1]);
  }

  /** The features that some output has, ascending. */
  long[] features() {
    long[] sorted = ids.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (long id : sorted) {
      if (count == 0 || sorted[count - 1] != id) {
        sorted[count++] = id;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  /** The penalty on these variables, whose scales sⱼ are stacked alike. */
  Penalty penalty(PenaltyShape shape, double lambda, double[] scales) {
    int[] outputOf = new int[size()];
    for (int k = 1; k < outputs(); k++) {
      Arrays.fill(outputOf, starts[k], starts[k + 1], k);
    }
    return new Penalty(shape, lambda, ids, scales, j -> outputOf[j]);
  }

  Stacked with(double[] newValues) {
    return new Stacked(ids, starts, newValues);
  }

  /** The same variables with the other's values, and 0 where it has none. */
  Stacked filledFrom(Stacked other) {
    double[] filled = new double[ids.length];
    for (int k = 0; k < outputs(); k++) {
      double[] found = other.output(k).at(Arrays.copyOfRange(ids, starts[k], starts[k + 1]));
      System.arraycopy(found, 0, filled, starts[k], found.length);
    }
    return with(filled);
  }

  Stacked withoutZeros() {
    return of(outputs(), k -> output(k).withoutZeros());
  }

  @Override
  public long bytes() {
    return 16L * ids.length + 4L * starts.length;
  }
}
