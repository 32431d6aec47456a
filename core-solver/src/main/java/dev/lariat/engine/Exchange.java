package dev.lariat.engine;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/**
 * The result of a round.
 *
 * @param replies in partition order
 * @param sums for each vector that the step returns, its sum over the partitions; the caller's own
 * @param bytesSent payload that the driver shared since the round before, counted once
 * @param bytesReceived payload that reached the driver
 * @param slowestSeconds the longest time that a partition spent in the step
 */
public record Exchange<R extends Reply>(
    List<R> replies,
    List<double[]> sums,
    long bytesSent,
    long bytesReceived,
    double slowestSeconds) {

  /** The sum of a field of the replies, in partition order. */
  public double total(ToDoubleFunction<R> field) {
    double total = 0;
    for (R reply : replies) {
      total += field.applyAsDouble(reply);
    }
    return total;
  }

  /** The sum of a whole-number field of the replies. */
  public long count(ToLongFunction<R> field) {
    long count = 0;
    for (R reply : replies) {
      count += field.applyAsLong(reply);
    }
    return count;
  }

  /** The largest value of a field of the replies. */
  public double max(ToDoubleFunction<R> field) {
    double max = Double.NEGATIVE_INFINITY;
    for (R reply : replies) {
      max = Math.max(max, field.applyAsDouble(reply));
    }
    return max;
  }

  /** A field of every reply, in partition order. */
  public <T> List<T> each(Function<R, T> field) {
    return replies.stream().map(field).toList();
  }
}
