package dev.lariat.engine;

import dev.lariat.base.matrix.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Adds the vectors of numbered tasks in the order of their numbers, whenever they arrive. A vector
 * is held only until those before it are in, and one that arrives twice counts once.
 */
public final class OrderedSum<R extends Serializable> {
  /** One task's vector, and a small result beside it. */
  public record Term<R extends Serializable>(R result, double[] vector) implements Serializable {}

  /**
   * The tasks' results in order, and the sum of their vectors.
   *
   * @param bytes how much of the vectors reached the driver
   */
  public record Total<R>(List<R> results, double[] vector, long bytes) {}

  private final double[] sum;
  private final List<R> results = new ArrayList<>();
  private final Map<Integer, Term<R>> early = new HashMap<>();

  public OrderedSum(int length) {
    this.sum = new double[length];
  }

  public synchronized void add(int index, Term<R> term) {
    if (index >= results.size()) {
      early.put(index, term);
    }
    for (Term<R> next; (next = early.remove(results.size())) != null; ) {
      Vectors.add(sum, 1, next.vector());
      results.add(next.result());
    }
  }

  public synchronized Total<R> total() {
    return new Total<>(
        List.copyOf(results), sum, (long) Double.BYTES * sum.length * results.size());
  }
}
