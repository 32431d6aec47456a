package dev.lariat.solve.common;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The finding that a problem has no optimum, only an infimum: features without a penalty can lower
 * the loss of some rows towards 0 for ever, and raise that of none. The size of their coefficients
 * then follows from the tolerance alone.
 *
 * @param features some of those that do so on their own; none if it takes several together
 * @param count how many do so on their own
 * @param complete whether every row is affected
 */
public record Separation(List<Long> features, long count, boolean complete) {
  private static final int MOST_NAMED = 10;

  /** Half the range of scores in which an exponential stays finite. */
  private static final double FAR = 300;

  /** What a user should be told, with the features as the function names them. */
  public String describe(Family loss, double lambda, LongFunction<String> names) {
    String together = "separate some rows from the other class";
    String alone = "separates its rows by class";
    if (loss.survival()) {
      together = "give every event the highest hazard of its risk set";
      alone = "has every event at the same end of its risk set";
    } else if (loss.link() == Link.SOFTMAX) {
      alone = "rules out some class in its rows";
    } else if (loss.link() == Link.LOG) {
      together = "single out rows whose targets are all 0";
      alone = "occurs only in rows whose target is 0";
    }
    String free =
        lambda == 0 ? "at lambda 0 the features " : "the features with a penalty factor of 0 ";
    String cause = free + together;
    if (complete) {
      cause = free + "separate the classes completely";
    } else if (count > 0) {
      cause =
          (count == 1 ? "feature " : "features ")
              + features.stream().map(names::apply).collect(Collectors.joining(", "))
              + (count > features.size() ? " and " + (count - features.size()) + " more" : "")
              + (count == 1 ? " has no penalty, and " : " have no penalty, and each ")
              + alone;
    }
    return cause
        + ". So there is no optimum, and the size of such a coefficient follows from the tolerance alone: "
        + (lambda == 0 ? "use a lambda above 0" : "give a small factor above 0, or a bound");
  }

  /** The sign of the scores towards which a row's loss falls for ever, or 0 if it has a minimum. */
  static int direction(Loss loss, double label) {
    return loss.derivative(label, FAR) < 0 && loss.value(label, FAR) < 1e-9
        ? 1
        : loss.derivative(label, -FAR) > 0 && loss.value(label, -FAR) < 1e-9 ? -1 : 0;
  }

  /** Each row's {@link #direction}, and NaN for those without weight. */
  static double[] directions(Problem problem) {
    Targets targets = problem.targets();
    double[] directions = new double[targets.rows()];
    Arrays.setAll(
        directions,
        i -> targets.weight(i) > 0 ? direction(problem.loss(), targets.labels()[i]) : Double.NaN);
    return directions;
  }

  /** Whether any coefficient goes without a penalty at this λ. */
  public static boolean possible(PenaltyShape shape, double lambda) {
    return lambda == 0 || (shape.groupRatio() == 0 && shape.factors().any(factor -> factor == 0));
  }

  /**
   * Looks at the free columns in the partitions' states, in one exchange that is no round.
   *
   * @param together whether the dual has shown that some rows are separated
   */
  static Optional<Separation> find(
      Run run, ColumnRules rules, double lambda, double[] scores, boolean together) {
    double[] directions = directions(run.problem());
    if (Arrays.stream(directions).noneMatch(direction -> Math.abs(direction) > 0)) {
      return Optional.empty();
    }
    Exchange<Found> found;
    try (Shared<double[]> sent = run.partitions().share(directions)) {
      found = run.partitions().run("separation", new Search(rules, lambda, sent));
    }
    // If the free part of the model is all of it, and puts every row on its own side, so does any
    // multiple.
    boolean complete =
        found.count(Found::held) == 0
            && IntStream.range(0, scores.length).noneMatch(i -> directions[i] * scores[i] <= 0);
    return of(found, complete, together);
  }

  /** What the partitions found, if that or the driver's own findings amount to a separation. */
  public static Optional<Separation> of(Exchange<Found> found, boolean complete, boolean together) {
    long count = found.count(Found::count);
    List<Long> features =
        found.replies().stream()
            .flatMapToLong(reply -> Arrays.stream(reply.features()))
            .sorted()
            .limit(MOST_NAMED)
            .boxed()
            .toList();
    return complete || together || count > 0
        ? Optional.of(new Separation(features, count, complete))
        : Optional.empty();
  }

  /**
   * The first separating features, how many there are, and the non-zeros that a penalty or a bound
   * holds.
   */
  public record Found(long[] features, long count, long held) implements Reply {
    /** From all separating features, ascending. */
    public static Found of(long[] all, long held) {
      return new Found(Arrays.copyOf(all, Math.min(MOST_NAMED, all.length)), all.length, held);
    }

    @Override
    public long bytes() {
      return 8L * (features.length + 2);
    }
  }

  /** Whether the coefficient can grow for ever with this sign, at no cost. */
  public static boolean open(Penalty penalty, int j, double sign) {
    return sign != 0
        && penalty.free(j)
        && Double.isInfinite(sign > 0 ? penalty.upper(j) : penalty.lower(j));
  }

  private record Search(ColumnRules rules, double lambda, Shared<double[]> directions)
      implements Step<Found> {
    @Override
    public Outcome<Found> apply(Partition partition, PartitionState state) {
      double[] scales = new double[state.ids().length];
      Arrays.fill(scales, 1);
      Penalty penalty = rules.penalty(lambda, state.ids(), scales);
      long held =
          IntStream.range(0, scales.length)
              .filter(j -> state.x()[j] != 0 && !open(penalty, j, state.x()[j]))
              .count();
      int[] free = IntStream.range(0, scales.length).filter(penalty::free).toArray();
      ColumnList columns = partition.columns().view(SortedIds.pick(state.ids(), free));
      long[] features =
          IntStream.range(0, free.length)
              .filter(k -> open(penalty, free[k], sign(columns.block(k), columns.position(k))))
              .mapToLong(k -> columns.ids()[k])
              .toArray();
      return new Outcome<>(state, Found.of(features, held));
    }

    /** The sign of the coefficient that lowers the loss of all the column's rows for ever, or 0. */
    private double sign(ColumnBlock block, int j) {
      double[] rows = directions.get();
      double sign = 0;
      for (int e = block.start(j); e < block.start(j + 1); e++) {
        double own = Math.signum(block.value(e)) * rows[block.row(e)];
        if (block.value(e) != 0 && !Double.isNaN(own)) {
          if (own == 0 || own == -sign) {
            return 0;
          }
          sign = own;
        }
      }
      return sign;
    }
  }
}
