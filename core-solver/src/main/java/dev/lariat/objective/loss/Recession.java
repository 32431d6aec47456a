package dev.lariat.objective.loss;

import dev.lariat.base.matrix.ColumnBlock;
import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells the directions in which a joint loss falls for ever, so that it has no minimum. */
public interface Recession extends Serializable {
  /** Tells whether an output's coefficient may grow for ever with a sign. */
  interface Open {
    boolean test(int output, double sign);
  }

  /** That of the multinomial or the Cox loss, and null for any other. */
  static @Nullable Recession of(Family family, Targets targets) {
    if (family.survival()) {
      BitSet events = new BitSet();
      IntStream.range(0, targets.rows()).filter(targets::event).forEach(events::set);
      RiskSets sets = RiskSets.of(targets);
      return new OfEvents(sets.rows(), sets.steps(), sets.strata(), events);
    }
    if (family.link() != Link.SOFTMAX) {
      return null;
    }
    int[] classes =
        IntStream.range(0, targets.rows())
            .map(i -> targets.weight(i) > 0 ? (int) targets.labels()[i] : -1)
            .toArray();
    return new OfClasses(classes, IntStream.of(classes).max().orElseThrow() + 1);
  }

  /** Whether the loss falls for ever as these scores, by output and row, are scaled up. */
  boolean alongScores(double[][] scores);

  /** The same for some coefficients of one column. The scratch is left as zeros, one per row. */
  boolean alongColumn(ColumnBlock block, int j, Open open, double[] scratch);

  /**
   * The multinomial loss, where each row's own class must gain the most.
   *
   * @param classes by row; −1 for those without weight
   */
  record OfClasses(int[] classes, int count) implements Recession {
    @Override
    public boolean alongScores(double[][] scores) {
      for (int i = 0; i < classes.length; i++) {
        for (int k = 0; k < scores.length && classes[i] >= 0; k++) {
          if (k != classes[i] && scores[k][i] >= scores[classes[i]][i]) {
            return false;
          }
        }
      }
      return true;
    }

    /** The classes of positive entries need the highest coefficient, and the others the lowest. */
    @Override
    public boolean alongColumn(ColumnBlock block, int j, Open open, double[] scratch) {
      BitSet positive = new BitSet();
      BitSet negative = new BitSet();
      for (int e = block.start(j); e < block.start(j + 1); e++) {
        if (classes[block.row(e)] >= 0 && block.value(e) != 0) {
          (block.value(e) > 0 ? positive : negative).set(classes[block.row(e)]);
        }
      }
      return !positive.intersects(negative)
          && positive.cardinality() + negative.cardinality() > 0
          && (leave(positive, negative, 1, open) || leave(negative, positive, -1, open));
    }

    /** Whether some classes can move with the sign while the others stay. */
    private boolean leave(BitSet moving, BitSet staying, double sign, Open open) {
      return moving.isEmpty()
          ? IntStream.range(0, count).anyMatch(k -> !staying.get(k) && open.test(k, sign))
          : moving.cardinality() < count && moving.stream().allMatch(k -> open.test(k, sign));
    }
  }

  /** The Cox loss, where each event must gain the most in its risk set. See {@link RiskSets}. */
  record OfEvents(int[] rows, int[] steps, int[] strata, BitSet events) implements Recession {
    @Override
    public boolean alongScores(double[][] scores) {
      return leads(scores[0], 1);
    }

    @Override
    public boolean alongColumn(ColumnBlock block, int j, Open open, double[] scratch) {
      block.addTo(j, 1, scratch);
      boolean falls =
          (open.test(0, 1) && leads(scratch, 1)) || (open.test(0, -1) && leads(scratch, -1));
      block.addTo(j, -1, scratch);
      return falls;
    }

    /** Whether no row at risk is ahead of an event, and some row is behind one. */
    private boolean leads(double[] values, double sign) {
      boolean behind = false;
      for (int stratum = 0; stratum + 1 < strata.length; stratum++) {
        double most = Double.NEGATIVE_INFINITY;
        double least = Double.POSITIVE_INFINITY;
        for (int step = strata[stratum]; step < strata[stratum + 1]; step++) {
          double lowestEvent = Double.POSITIVE_INFINITY;
          for (int at = steps[step]; at < steps[step + 1]; at++) {
            double value = sign * values[rows[at]];
            most = Math.max(most, value);
            least = Math.min(least, value);
            lowestEvent = events.get(rows[at]) ? Math.min(lowestEvent, value) : lowestEvent;
          }
          if (lowestEvent < most) {
            return false;
          }
        }
        behind |= least < most;
      }
      return behind;
    }
  }
}
