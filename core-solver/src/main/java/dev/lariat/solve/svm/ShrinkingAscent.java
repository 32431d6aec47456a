package dev.lariat.solve.svm;

import dev.lariat.base.Seeds;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Coordinate ascent in random order that sets aside the variables held at a bound, as in Hsieh et
 * al., "A Dual Coordinate Descent Method for Large-scale Linear SVM", and comes back to all of them
 * now and then. Plain passes crawl in two ways. Where a few variables make most of the gain, as
 * near-duplicate examples do, it works on those alone for a while. Where all crawl, it runs bursts
 * of APCG of growing length.
 */
final class ShrinkingAscent {
  /** Progress is judged after this many plain passes. */
  private static final int WINDOW = 3;

  /** A window that leaves more than this share of the gap is slow. */
  private static final double SLOW = 0.5;

  /** So many slow windows in a row call for a burst. */
  private static final int SLOW_WINDOWS = 3;

  /** A variable is hot if it gains this many times the mean, so few are. */
  private static final int HOT = 6;

  /** The work on the hot variables, in passes over the active ones. */
  private static final int FOCUS = 3;

  /** The work between two passes over all variables, in such passes. */
  private static final int ABSENCE = 10;

  private static final int SHORTEST_BURST = 8;

  private final LocalDual local;
  private final SplittableRandom random;
  private final @Nullable Multiplier multiplier;
  private final int[] order;
  private final double[] gains;
  private final long fullPass;
  private final BooleanSupplier wanted;
  private long work;

  /**
   * Prepares to work on a problem.
   *
   * @param multiplier moves the centre too, which is right only if no one else is at work
   * @param wanted false once the run must stop
   */
  ShrinkingAscent(
      LocalDual local,
      SplittableRandom random,
      @Nullable Multiplier multiplier,
      BooleanSupplier wanted) {
    this.local = local;
    this.wanted = wanted;
    this.random = random;
    this.multiplier = multiplier;
    this.order = IntStream.range(0, local.alpha.length).toArray();
    this.gains = new double[order.length];
    this.fullPass = Arrays.stream(order).mapToLong(this::work).sum();
  }

  /** The work of one pass over all variables, in entries. */
  long fullPass() {
    return fullPass;
  }

  /** The work so far, in entries. */
  long work() {
    return work;
  }

  /** Works on the variables inside the box alone, before their errors can stir up the others. */
  void settleInterior(double target, long budget) {
    int inside = moveToFront(order.length, i -> local.alpha[i] > 0 && local.alpha[i] < 1);
    new Active(inside, null).descend(target, work + budget);
  }

  /**
   * Works until the gap seems below tolerance × objective, or the budget is spent.
   *
   * @param lowerBound a known bound on the objective
   * @return whether the gap seems small enough
   */
  boolean solve(double tolerance, double lowerBound, long budget) {
    long end = work + budget;
    Active active = new Active(order.length, multiplier);
    while (work < end && wanted.getAsBoolean()) {
      active.count = order.length;
      active.pass(active.largestViolation);
      double target = tolerance * Math.max(lowerBound, active.objective);
      if (active.gap <= target) {
        return true;
      }
      long absence = ABSENCE * fullPass + 2 * active.burst * active.passWork;
      active.descend(Math.max(target / 2, active.gap / 1000), Math.min(end, work + absence));
    }
    return false;
  }

  /** The first variables of the order, and what the last pass saw of each just before its step. */
  private final class Active {
    private final @Nullable Multiplier multiplier;
    private int count;
    private long passWork;
    private int slowWindows;
    private long burst = SHORTEST_BURST;
    private double gap = Double.POSITIVE_INFINITY;
    private double largestViolation = Double.POSITIVE_INFINITY;
    private double objective;

    Active(int count, @Nullable Multiplier multiplier) {
      this.count = count;
      this.multiplier = multiplier;
    }

    void descend(double target, long end) {
      while (open(target, end)) {
        for (int k = 0; k < count; k++) {
          gains[order[k]] = 0;
        }
        pass(largestViolation);
        double before = gap;
        for (int k = 1; k < WINDOW && open(target, end); k++) {
          pass(largestViolation);
        }
        slowWindows = gap > SLOW * before ? slowWindows + 1 : 0;
        if (open(target, end) && slowWindows >= SLOW_WINDOWS) {
          accelerate(end);
          slowWindows = 0;
        } else if (open(target, end)) {
          focus(target, end);
        }
      }
    }

    private boolean open(double target, long end) {
      return gap > target && work < end && count > 0 && wanted.getAsBoolean();
    }

    /** Works on the hot variables, if they made most of the gain. */
    private void focus(double target, long end) {
      double total = Arrays.stream(order, 0, count).mapToDouble(i -> gains[i]).sum();
      double least = HOT * total / count;
      int hot = moveToFront(count, i -> gains[i] > least);
      if (!(Arrays.stream(order, 0, hot).mapToDouble(i -> gains[i]).sum() > total / 2)) {
        return;
      }
      new Active(hot, null)
          .descend(Math.max(target / 8, gap / 1000), Math.min(end, work + FOCUS * passWork));
    }

    private void accelerate(long end) {
      long passes = Math.min(burst, 1 + (end - work) / (2 * passWork));
      double before = gap;
      DualApcg.burst(local, Arrays.copyOf(order, count), passes, random);
      work += 2 * passes * passWork + local.shared.length / 32;
      pass(Double.POSITIVE_INFINITY);
      pass(largestViolation);
      burst =
          gap > before / 3 ? Math.max(burst, 2 * passes) : Math.max(SHORTEST_BURST, burst * 3 / 4);
    }

    /**
     * One pass. It sets aside each variable whose slope holds it at a bound more firmly than so.
     */
    void pass(double firmly) {
      Seeds.shuffle(order, count, random);
      Examples examples = local.examples;
      RowTerms rows = local.rows;
      double gaps = 0;
      double values = 0;
      double largest = 0;
      double squares = 0;
      int moving = 0;
      int kept = 0;
      passWork = 0;
      for (int k = 0; k < count; k++) {
        int i = order[k];
        double alpha = local.alpha[i];
        double share = examples.shares()[i];
        double shortfall = local.shortfall(i);
        double slope = shortfall - rows.smoothing() * alpha;
        double own = alpha * (examples.margins()[i] - rows.smoothing() * alpha / 2);
        values += share * (rows.loss(shortfall) + own);
        work += work(i);
        double hold = alpha == 0 ? -slope : alpha == 1 ? slope : -Math.abs(slope);
        if (hold < 0) {
          gaps += share * rows.fenchelGap(shortfall, alpha);
          gains[i] += share * slope * local.ascend(i, shortfall);
          largest = Math.max(largest, -hold);
          squares += hold * hold;
          moving++;
        }
        if (hold <= firmly) {
          passWork += work(i);
          swap(k, kept++);
        }
      }
      count = kept;
      largestViolation = largest;
      // For ridge, primal plus dual is free of the penalty; otherwise this errs on the low side.
      objective = values / 2;
      gap = gaps;
      if (multiplier != null && local.dual().stiffness() > 0) {
        // Variables on the margin absorb an imbalance at second order; without them it costs whole.
        double imbalance = Math.abs(local.shared[local.shared.length - 1]);
        gap += imbalance * (moving > 0 ? Math.min(1, local.dual().stiffness() * imbalance) : 1);
        double violation = Math.sqrt(squares / Math.max(1, moving));
        local.recentre(multiplier.moved(local.dual(), local.shared, violation));
      }
    }
  }

  private int moveToFront(int among, IntPredicate test) {
    int count = 0;
    for (int k = 0; k < among; k++) {
      if (test.test(order[k])) {
        swap(k, count++);
      }
    }
    return count;
  }

  private long work(int i) {
    return local.examples.block().size(i) + 8L;
  }

  private void swap(int left, int right) {
    int item = order[left];
    order[left] = order[right];
    order[right] = item;
  }
}
