package dev.lariat.solve.common;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.GradientStream.Notable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Streams all columns once against a dual point, for the penalty's share of the gap and for the
 * columns that most want to enter the working set.
 *
 * @param update coefficients that the driver found, to replace the state's
 */
public record Scan(
    ColumnRules rules,
    double lambda,
    Shared<double[]> dual,
    @Nullable Shared<Coefficients> update,
    Quota quota)
    implements Step<ScanSummary> {

  /**
   * A partition shortlists so many candidates, or this share of its columns if that is more. Their
   * gradients reach the share {@code nearly} of their thresholds.
   */
  public record Quota(int count, double share, double nearly) implements Serializable {
    /** Leaves the working set as it is. */
    static final Quota NONE = new Quota(0, 0, 1);
  }

  /** Running totals over a partition's blocks. */
  private static final class Totals {
    double centreProduct;
    double freeExcess;
    long violators;
  }

  /** A column this near to violating is worth having at hand, since it often does so later. */
  public static final double NEARLY = 0.8;

  @Override
  public Outcome<ScanSummary> apply(Partition partition, PartitionState state) {
    double[] x = update == null ? state.x() : update.get().at(state.ids());
    Coefficients current = new Coefficients(state.ids(), x);
    Totals totals = new Totals();
    double typical = rules.shape().hasFactors() ? Vectors.meanSize(dual.get()) : 0;
    PenaltyGap gap = new PenaltyGap();
    int candidates =
        (int) Math.max(quota.count(), quota.share() * (double) partition.columns().columns());
    Shortlist shortlist = new Shortlist(candidates);
    new GradientStream(partition, rules, rules.shape(), dual.get())
        .forEach(
            lambda,
            state.ids(),
            () -> candidates > 0 ? quota.nearly() * lambda : lambda,
            notable -> {
              double[] own = current.at(notable.ids());
              gap.add(notable.penalty(), own, notable.gradient());
              inspect(notable, own, typical, totals);
              if (candidates > 0) {
                totals.violators += shortlist(notable, own, shortlist);
              }
            });
    Shortlist.Ranked ranked =
        candidates == 0
            ? new Shortlist.Ranked(new PartitionState(state.ids(), x, state.extra()), List.of())
            : shortlist.rank(partition.index());
    return new Outcome<>(
        ranked.state(),
        new ScanSummary(
            gap,
            totals.freeExcess,
            totals.centreProduct,
            Vectors.nonzeros(x),
            partition.columns().columns(),
            partition.columns().entries(),
            candidates == 0 ? x.length : shortlist.keptColumns(),
            shortlist.keptBytes(),
            totals.violators,
            ranked.tiers()));
  }

  private void inspect(Notable notable, double[] x, double typical, Totals totals) {
    for (int k = 0; k < x.length; k++) {
      double gradient = notable.gradient()[k];
      if (x[k] != 0) {
        totals.centreProduct += x[k] * notable.centres()[k];
      }
      if (lambda > 0
          && gradient != 0
          && PenaltyGap.needsZero(notable.penalty(), k, x[k], gradient)) {
        ColumnBlock column = centred(notable, k);
        double excess =
            Math.abs(gradient) / FreeProjection.magnitude(column, 0, dual.get(), typical);
        totals.freeExcess = Math.max(totals.freeExcess, excess);
      }
    }
  }

  /** Keeps what is non-zero or free, offers the rest, and returns how many of those violate. */
  private int shortlist(Notable notable, double[] x, Shortlist shortlist) {
    Penalty penalty = notable.penalty();
    int[] kept = new int[x.length];
    boolean[] staying = new boolean[penalty.groups().length];
    for (int group = 0; group < staying.length; group++) {
      staying[group] = staysWhole(penalty, group, x);
    }
    int count = 0;
    int violators = 0;
    long keptBytes = 0;
    for (int k = 0; k < x.length; k++) {
      int group = penalty.groupOf(k);
      long bytes = Shortlist.bytes(notable.block(), notable.positions()[k]);
      boolean stays =
          group < 0
              ? x[k] != 0 || (lambda > 0 && penalty.free(k))
              : penalty.free(k) || staying[group];
      if (stays) {
        kept[count++] = k;
        keptBytes += bytes;
      } else if (group < 0) {
        double excess = penalty.excess(k, notable.gradient()[k]);
        violators += excess > 0 ? 1 : 0;
        shortlist.offer(
            notable.ids()[k], notable.gradient()[k], excess / norm(notable, k, excess), bytes);
      } else if (penalty.groups()[group].members()[0] == k) {
        violators += offerGroup(notable, penalty.groups()[group], shortlist);
      }
    }
    int[] positions = Arrays.copyOf(kept, count);
    shortlist.keep(
        new Coefficients(SortedIds.pick(notable.ids(), positions), Vectors.pick(x, positions)),
        Vectors.pick(notable.gradient(), positions),
        keptBytes);
    return violators;
  }

  private static boolean staysWhole(Penalty penalty, int group, double[] x) {
    for (int member : penalty.groups()[group].members()) {
      if (x[member] != 0 || penalty.free(member)) {
        return true;
      }
    }
    return false;
  }

  private int offerGroup(Notable notable, Penalty.Group group, Shortlist shortlist) {
    double excess = notable.penalty().excess(group, notable.gradient());
    if (excess < (quota.nearly() - 1) * group.weight()) {
      return 0;
    }
    double norm = 0;
    long bytes = 0;
    for (int k : group.members()) {
      norm = Math.max(norm, norm(notable, k, 0) / notable.penalty().scale(k));
      bytes += Shortlist.bytes(notable.block(), notable.positions()[k]);
    }
    shortlist.offer(
        new Coefficients(
            SortedIds.pick(notable.ids(), group.members()),
            Vectors.pick(notable.gradient(), group.members())),
        excess / norm,
        bytes);
    return excess > 0 ? group.members().length : 0;
  }

  /** Roughly the column's length, by which an excess becomes a distance in the dual space. */
  private double norm(Notable notable, int k, double excess) {
    ColumnBlock block = notable.block();
    int j = notable.positions()[k];
    double norm = notable.centres()[k] == 0 ? Math.sqrt(block.roughSquaredNorm(j)) : 0;
    if (norm < MeanLoss.SMALLEST_SCALE) {
      norm = Math.sqrt(centred(notable, k).squaredNorm(0));
    }
    return usableNorm(norm, block.id(j), excess > 0 && notable.penalty().l2(k) == 0);
  }

  /** A column's norm that can be divided by. Refuses a column that is needed and has none. */
  public static double usableNorm(double norm, long id, boolean needed) {
    if (norm < MeanLoss.SMALLEST_SCALE && needed) {
      throw new BadInputException(
          "feature " + id + " has only values below 1e-100, too small to square: rescale it");
    }
    return Math.max(norm, MeanLoss.SMALLEST_SCALE);
  }

  private ColumnBlock centred(Notable notable, int k) {
    ColumnBlock block = notable.block();
    int j = notable.positions()[k];
    double centre = notable.centres()[k];
    return centre == 0 ? block.select(new int[] {j}) : rules.centred(block, j, centre);
  }
}
