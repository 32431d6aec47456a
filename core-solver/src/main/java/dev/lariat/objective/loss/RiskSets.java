package dev.lariat.objective.loss;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Survival data sorted by stratum and then by falling time, and cut into steps. A step ends with
 * all rows of one event time, and begins with the rows censored since the next later one. So the
 * rows at risk at a step's time are its own and those of the stratum's earlier steps. Rows of
 * weight 0, and rows censored before their stratum's first event, are left out.
 *
 * @param rows the rows in this order
 * @param steps where each step begins in {@code rows}, and where the last ends
 * @param strata where each stratum begins among the steps, and where the last ends
 */
record RiskSets(int[] rows, int[] steps, int[] strata) {

  static RiskSets of(Targets targets) {
    int[] order = IntStream.range(0, targets.rows()).filter(i -> targets.weight(i) > 0).toArray();
    order = Vectors.sortedBy(order, i -> -targets.labels()[i]);
    order = targets.strata() == null ? order : Vectors.sortedBy(order, targets::stratum);
    IntStream.Builder steps = IntStream.builder().add(0);
    IntStream.Builder strata = IntStream.builder().add(0);
    int[] rows = new int[order.length];
    int kept = 0;
    int pending = 0;
    int count = 0;
    boolean event = false;
    for (int at = 0; at < order.length; at++) {
      int row = order[at];
      rows[pending++] = row;
      event |= targets.event(row);
      boolean endsStratum =
          at + 1 == order.length || targets.stratum(order[at + 1]) != targets.stratum(row);
      if (event && (endsStratum || targets.labels()[order[at + 1]] != targets.labels()[row])) {
        kept = pending;
        steps.add(kept);
        count++;
        event = false;
      }
      if (endsStratum) {
        pending = kept;
        strata.add(count);
      }
    }
    return new RiskSets(
        Arrays.copyOf(rows, kept), steps.build().toArray(), strata.build().distinct().toArray());
  }

  int stepCount() {
    return steps.length - 1;
  }
}
