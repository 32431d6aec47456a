package dev.lariat.data.read;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What survival data knows of each row beside its time.
 *
 * @param events 1 for an event and 0 for a censored row; null if none is censored
 * @param strata numbers that are equal within a stratum; null if there is only one
 */
public record Survival(double @Nullable [] events, double @Nullable [] strata)
    implements Serializable {
  public static final Survival NONE = new Survival(null, null);

  /** Joins consecutive runs of rows. */
  static Survival concat(List<Survival> parts) {
    return new Survival(joined(parts, Survival::events), joined(parts, Survival::strata));
  }

  Survival slice(int from, int to) {
    return new Survival(
        events == null ? null : Arrays.copyOfRange(events, from, to),
        strata == null ? null : Arrays.copyOfRange(strata, from, to));
  }

  private static double @Nullable [] joined(
      List<Survival> parts, Function<Survival, double @Nullable []> field) {
    List<double[]> present = parts.stream().map(field).filter(values -> values != null).toList();
    return present.isEmpty() ? null : present.stream().flatMapToDouble(Arrays::stream).toArray();
  }
}
