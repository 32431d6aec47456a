package dev.lariat.objective.loss;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the driver knows of each row. Absent weights are 1 and absent offsets 0.
 *
 * @param events for survival data, 1 for an event and 0 for a censored row; absent ones are 1
 * @param strata for survival data, a number that is equal within a stratum
 */
public record Targets(
    double[] labels,
    double @Nullable [] weights,
    double @Nullable [] offsets,
    double @Nullable [] events,
    double @Nullable [] strata)
    implements Serializable {
  public Targets(double[] labels) {
    this(labels, null, null);
  }

  public Targets(double[] labels, double @Nullable [] weights, double @Nullable [] offsets) {
    this(labels, weights, offsets, null, null);
  }

  /** The parts' rows, one part after the other. */
  public static Targets concat(List<Targets> parts) {
    return new Targets(
        joined(parts, (part, i) -> part.labels[i]),
        joined(parts, Targets::weight),
        joined(parts, Targets::offset),
        joined(parts, (part, i) -> part.event(i) ? 1 : 0),
        joined(parts, Targets::stratum));
  }

  private static double[] joined(List<Targets> parts, ToDoubleBiFunction<Targets, Integer> value) {
    return parts.stream()
        .flatMapToDouble(
            part -> IntStream.range(0, part.rows()).mapToDouble(i -> value.applyAsDouble(part, i)))
        .toArray();
  }

  public Targets withLabels(double[] value) {
    return new Targets(value, weights, offsets, events, strata);
  }

  public Targets withWeights(double @Nullable [] value) {
    return new Targets(labels, value, offsets, events, strata);
  }

  public Targets withOffsets(double @Nullable [] value) {
    return new Targets(labels, weights, value, events, strata);
  }

  public Targets withSurvival(double @Nullable [] newEvents, double @Nullable [] newStrata) {
    return new Targets(labels, weights, offsets, newEvents, newStrata);
  }

  /** These rows, in this order. */
  public Targets pick(int[] rows) {
    return new Targets(
        Vectors.pick(labels, rows),
        pick(weights, rows),
        pick(offsets, rows),
        pick(events, rows),
        pick(strata, rows));
  }

  private static double @Nullable [] pick(double @Nullable [] values, int[] rows) {
    return values == null ? null : Vectors.pick(values, rows);
  }

  public int rows() {
    return labels.length;
  }

  public double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /** The weights scaled to sum to 1, as a new array. */
  public double[] shares() {
    double[] given = weights;
    double[] shares = new double[rows()];
    if (given == null) {
      Arrays.fill(shares, 1.0 / shares.length);
      return shares;
    }
    double total = Arrays.stream(given).sum();
    if (!(total > 0 && Double.isFinite(total)) || Arrays.stream(given).anyMatch(w -> w < 0)) {
      throw new BadInputException("weights must be finite and not negative, and not all 0");
    }
    Arrays.setAll(shares, i -> given[i] / total);
    return shares;
  }

  /** The unit in which weights are summed, so that no sum overflows. */
  public double largestWeight() {
    return weights == null ? 1 : Arrays.stream(weights).max().orElse(1);
  }

  public double offset(int row) {
    return offsets == null ? 0 : offsets[row];
  }

  public boolean event(int row) {
    return events == null || events[row] != 0;
  }

  public double stratum(int row) {
    return strata == null ? 0 : strata[row];
  }
}
