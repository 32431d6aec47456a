package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.solve.common.Shortlist;
import dev.lariat.solve.quasinewton.StackedGradients.Notable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * A partition's next working set as a scan finds it: the variables that must stay, the worst
 * violators up to a quota, and a few that nearly violate. A group is one candidate.
 */
final class Selection {
  /** The near-violators' share of the quota. They serve the next λ of a path. */
  private static final double NEAR_SHARE = 0.25;

  /**
   * @param bytes what the working set counts for against the gather limit
   * @param units the variables and groups that had to stay
   * @param violators the candidates that violate optimality
   * @param leftOut those of them that found no room
   */
  record Size(long variables, long bytes, long units, long violators, long leftOut)
      implements Serializable {
    static final Size NONE = new Size(0, 0, 0, 0, 0);

    Size plus(Size other) {
      return new Size(
          variables + other.variables,
          bytes + other.bytes,
          units + other.units,
          violators + other.violators,
          leftOut + other.leftOut);
    }
  }

  record Result(Stacked variables, Size size) {}

  private record Candidate(double score, long[] ids, int[] outputs, int[] entries) {}

  private final int quota;
  private final LongStream.Builder[] chosen;
  private final Set<Long> features = new HashSet<>();
  private final PriorityQueue<Candidate> best =
      new PriorityQueue<>(Comparator.comparingDouble(Candidate::score));
  private long entries;
  private long units;
  private long violators;

  Selection(int outputs, int quota) {
    this.quota = quota;
    this.chosen = new LongStream.Builder[outputs];
    Arrays.setAll(chosen, k -> LongStream.builder());
  }

  void keep(Notable notable, int... members) {
    units++;
    for (int at : members) {
      add(notable.id(at), notable.outputs()[at], notable.block().size(notable.positions()[at]));
    }
  }

  /** The score is positive for a violator. */
  void offer(double score, Notable notable, int... members) {
    violators += score > 0 ? 1 : 0;
    if (best.size() == quota) {
      if (score <= best.element().score()) {
        return;
      }
      best.remove();
    }
    int size = members.length;
    Candidate candidate = new Candidate(score, new long[size], new int[size], new int[size]);
    for (int m = 0; m < size; m++) {
      candidate.ids()[m] = notable.id(members[m]);
      candidate.outputs()[m] = notable.outputs()[members[m]];
      candidate.entries()[m] = notable.block().size(notable.positions()[members[m]]);
    }
    best.add(candidate);
  }

  Result result() {
    while (best.size() > violators + NEAR_SHARE * quota) {
      best.remove();
    }
    for (Candidate candidate : best) {
      for (int m = 0; m < candidate.ids().length; m++) {
        add(candidate.ids()[m], candidate.outputs()[m], candidate.entries()[m]);
      }
    }
    Stacked variables =
        Stacked.of(
            chosen.length,
            k -> {
              long[] ids = chosen[k].build().sorted().toArray();
              return new Coefficients(ids, new double[ids.length]);
            });
    long bytes = Shortlist.bytes(entries, variables.size());
    return new Result(
        variables,
        new Size(variables.size(), bytes, units, violators, Math.max(0, violators - quota)));
  }

  private void add(long id, int output, int size) {
    chosen[output].add(id);
    entries += chosen.length == 1 || features.add(id) ? size : 0;
  }
}
