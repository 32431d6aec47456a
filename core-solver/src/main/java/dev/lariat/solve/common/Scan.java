package dev.lariat.solve.common;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.GradientStream.Notable;
import java.io.Serializable;
import java.util.Arrays;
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
    implements Step {

  /** A partition shortlists so many candidates, or this share of its columns if that is more. */
  public record Quota(int count, double share) implements Serializable {
    /** Leaves the working set as it is. */
    static final Quota NONE = new Quota(0, 0);
  }

  // The reply's numbers: those of PenaltyGap, then these, then the shortlist's tiers.
  static final int NONZEROS = PenaltyGap.NUMBERS;
  static final int FREE_EXCESS = NONZEROS + 1;
  static final int CENTRE_PRODUCT = NONZEROS + 2;
  public static final int COLUMNS = NONZEROS + 3;
  public static final int KEPT_COLUMNS = NONZEROS + 4;
  public static final int KEPT_BYTES = NONZEROS + 5;
  public static final int VIOLATORS = NONZEROS + 6;
  public static final int ENTRIES = NONZEROS + 7;
  public static final int TIERS = NONZEROS + 8;

  /** A column this near to violating is worth having at hand, since it often does so later. */
  public static final double NEARLY = 0.8;

  @Override
  public Outcome apply(Partition partition, PartitionState state) {
    double[] x = update == null ? state.x() : update.get().at(state.ids());
    Coefficients current = new Coefficients(state.ids(), x);
    double[] numbers = new double[TIERS];
    double typical = rules.shape().hasFactors() ? Vectors.meanSize(dual.get()) : 0;
    PenaltyGap gap = new PenaltyGap();
    int candidates =
        (int) Math.max(quota.count(), quota.share() * (double) partition.columns().columns());
    Shortlist shortlist = new Shortlist(candidates);
    new GradientStream(partition, rules, rules.shape(), dual.get())
        .forEach(
            lambda,
            state.ids(),
            () -> candidates > 0 ? NEARLY * lambda : lambda,
            notable -> {
              double[] own = current.at(notable.ids());
              gap.add(notable.penalty(), own, notable.gradient());
              inspect(notable, own, typical, numbers);
              if (candidates > 0) {
                numbers[VIOLATORS] += shortlist(notable, own, shortlist);
              }
            });
    System.arraycopy(gap.numbers(), 0, numbers, 0, PenaltyGap.NUMBERS);
    numbers[NONZEROS] = Vectors.nonzeros(x);
    numbers[COLUMNS] = (double) partition.columns().columns();
    numbers[ENTRIES] = (double) partition.columns().entries();
    if (candidates == 0) {
      numbers[KEPT_COLUMNS] = x.length;
      return new Outcome(new PartitionState(state.ids(), x, state.extra()), Reply.of(numbers));
    }
    numbers[KEPT_COLUMNS] = (double) shortlist.keptColumns();
    numbers[KEPT_BYTES] = (double) shortlist.keptBytes();
    Shortlist.Ranked ranked = shortlist.rank();
    double[] all = Arrays.copyOf(numbers, TIERS + ranked.tiers().length);
    System.arraycopy(ranked.tiers(), 0, all, TIERS, ranked.tiers().length);
    return new Outcome(ranked.state(), Reply.of(all));
  }

  private void inspect(Notable notable, double[] x, double typical, double[] numbers) {
    for (int k = 0; k < x.length; k++) {
      int j = notable.positions()[k];
      double gradient = notable.gradient()[k];
      if (x[k] != 0) {
        numbers[CENTRE_PRODUCT] += x[k] * rules.centre(notable.block(), j);
      }
      if (lambda > 0
          && gradient != 0
          && PenaltyGap.needsZero(notable.penalty(), k, x[k], gradient)) {
        ColumnBlock column = centred(notable.block(), j);
        double excess =
            Math.abs(gradient) / FreeProjection.magnitude(column, 0, dual.get(), typical);
        numbers[FREE_EXCESS] = Math.max(numbers[FREE_EXCESS], excess);
      }
    }
  }

  /** Keeps what is non-zero or free, offers the rest, and returns how many of those violate. */
  private int shortlist(Notable notable, double[] x, Shortlist shortlist) {
    Penalty penalty = notable.penalty();
    int[] kept = new int[x.length];
    int count = 0;
    int violators = 0;
    long keptBytes = 0;
    for (int k = 0; k < x.length; k++) {
      int group = penalty.groupOf(k);
      long bytes = Shortlist.bytes(notable.block().size(notable.positions()[k]));
      boolean stays =
          group < 0
              ? x[k] != 0 || (lambda > 0 && penalty.free(k))
              : penalty.free(k) || staysWhole(penalty, group, x);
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
    if (excess < (NEARLY - 1) * group.weight()) {
      return 0;
    }
    double norm = 0;
    long bytes = 0;
    for (int k : group.members()) {
      norm = Math.max(norm, norm(notable, k, 0) / notable.penalty().scale(k));
      bytes += Shortlist.bytes(notable.block().size(notable.positions()[k]));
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
    double norm = rules.centre(block, j) == 0 ? Math.sqrt(block.roughSquaredNorm(j)) : 0;
    if (norm < MeanLoss.SMALLEST_SCALE) {
      norm = Math.sqrt(centred(block, j).squaredNorm(0));
    }
    if (norm < MeanLoss.SMALLEST_SCALE && excess > 0 && notable.penalty().l2(k) == 0) {
      throw new BadInputException(
          "feature "
              + block.id(j)
              + " has only values below 1e-100, too small to square: rescale it");
    }
    return Math.max(norm, MeanLoss.SMALLEST_SCALE);
  }

  private ColumnBlock centred(ColumnBlock block, int j) {
    double centre = rules.centre(block, j);
    return centre == 0 ? block.select(new int[] {j}) : rules.centred(block, j, centre);
  }
}
