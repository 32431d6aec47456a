package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The working set, and the point x that the steps on it have reached. That point need be neither
 * sparse nor within the bounds; the {@link #model}, a proximal step from it, is both.
 */
final class RowDescent {
  /** The most rounds that {@link #enter} takes. */
  static final int ENTRY_ROUNDS = 1 + MetricKeeper.ROUNDS;

  /** Each new metric tries a smaller L, since raising it again costs only two rounds. */
  private static final double DECAY = 0.7;

  /**
   * An L above this came from a step far outside the metric's reach. It starts again at half of
   * this, since a repair suffers from a large one.
   */
  private static final double USUAL_LIPSCHITZ = 12;

  /** So many steps for a digit are a crawl. */
  private static final int CRAWL = 20;

  /** The pace of so many steps decides whether to wait with a repair. */
  private static final int RECENT_STEPS = 6;

  private record Steps(ForwardBackward model, Point point) {}

  private final RowRounds rounds;
  private final PenaltyShape shape;
  private final boolean intercept;
  private final Workers workers;
  private final MetricKeeper metrics;
  private final QuasiNewton quasiNewton = new QuasiNewton();
  private final Pace pace = new Pace();
  private final Stragglers stragglers = new Stragglers();
  private Candidates columns = Candidates.NONE;
  private double lastLambda;
  private double[] x;
  private Evaluation loss;
  private @Nullable Steps steps;

  /** Null with a ridge term, whose repair starts from x. */
  private @Nullable Blend blend;

  private double lipschitz = ForwardBackward.FIRST_LIPSCHITZ;

  /** Stands at x, which has at most an intercept, and where the loss is as given. */
  RowDescent(RowRounds rounds, Problem problem, double[] x, Evaluation loss, Workers workers) {
    this.rounds = rounds;
    this.shape = problem.penalty();
    this.intercept = problem.intercept();
    this.workers = workers;
    this.metrics =
        new MetricKeeper(rounds, problem.loss().quadratic(), shape.l1Ratio() < 1, workers);
    this.x = x;
    this.loss = loss;
  }

  Candidates columns() {
    return columns;
  }

  double[] model() {
    return steps == null ? x : steps.point().u();
  }

  Coefficients coefficients() {
    return new Coefficients(columns.ids(), Arrays.copyOf(model(), columns.size())).withoutZeros();
  }

  double intercept() {
    return intercept ? model()[columns.size()] : 0;
  }

  long nonzeros() {
    return Vectors.nonzeros(model()) - (intercept() == 0 ? 0L : 1L);
  }

  /** The objective at x, or infinity if it was not evaluated there or x breaks a bound. */
  double objective() {
    return steps != null && !steps.point().interpolated() && steps.model().withinBounds(x)
        ? steps.point().value()
        : Double.POSITIVE_INFINITY;
  }

  /** Whether the next step would gain no more than this share of the objective. */
  boolean stationary(double share) {
    Point point = prepared().point();
    return !(point.residual() > share * Math.abs(point.value()));
  }

  Optional<BlockMetric> metric() {
    return Optional.ofNullable(steps).map(now -> now.model().metric());
  }

  Penalty penalty(double lambda) {
    Penalty penalty = new Penalty(shape, lambda, columns.ids(), columns.scales());
    return intercept ? penalty.withIntercept() : penalty;
  }

  /** Before any step, jumps to a model on these columns, and tells whether its loss is finite. */
  boolean jump(Candidates set, Coefficients coefficients, double newIntercept) {
    columns = set;
    rounds.choose(set);
    x = extended(coefficients.at(set.ids()), newIntercept);
    loss = rounds.evaluate("start", penalty(1).clipped(x));
    return Double.isFinite(loss.value());
  }

  /**
   * Prepares the steps on a working set, which must hold every column that is not 0 in the model.
   * The columns of the metric's blocks and families join it.
   *
   * @param settled whether the set has changed so little that the last steps still teach something
   */
  void enter(Candidates wanted, double lambda, boolean settled) {
    int[] inBlocks = metrics.coupled();
    Candidates set = wanted.union(columns.where(k -> Arrays.binarySearch(inBlocks, k) >= 0));
    int[] origins =
        Arrays.copyOf(
            SortedIds.positions(set.ids(), columns.ids()), set.size() + (intercept ? 1 : 0));
    Arrays.fill(origins, set.size(), origins.length, columns.size());
    boolean changed = !Arrays.equals(set.ids(), columns.ids());
    double[] before = model();
    boolean straggling =
        settled
            && steps != null
            && lambda == lastLambda
            && crawls()
            && stragglers.mark(before, steps.model().metric(), metrics.stragglersWanted());
    lastLambda = lambda;
    columns = set;
    steps = null;
    blend = null;
    pace.clear();
    if (changed) {
      rounds.choose(set);
      double[] former = x;
      x = Arrays.stream(origins).mapToDouble(origin -> origin < 0 ? 0 : former[origin]).toArray();
      loss = rounds.evaluate("admit", x);
    }
    int[] asked = SortedIds.positions(set.ids(), wanted.ids());
    boolean[] idle = new boolean[x.length];
    boolean[] live = new boolean[x.length];
    Arrays.fill(live, true);
    for (int k = 0; k < asked.length; k++) {
      idle[k] = asked[k] < 0;
      live[k] = origins[k] < 0 ? set.scores()[k] > 0 : before[origins[k]] != 0;
    }
    Penalty penalty = penalty(lambda);
    MetricKeeper.Renewal renewal =
        metrics.renew(
            new MetricKeeper.Situation(
                entries(),
                idle,
                live,
                stragglers.follow(origins),
                origins,
                penalty,
                lambda,
                x,
                loss.sums()),
            settled,
            straggling);
    quasiNewton.follow(origins, renewal.metric().flats().count(), renewal.same());
    if (!renewal.same()) {
      lipschitz =
          lipschitz > USUAL_LIPSCHITZ
              ? USUAL_LIPSCHITZ / 2
              : Math.max(ForwardBackward.FIRST_LIPSCHITZ, DECAY * lipschitz);
    }
    ForwardBackward model =
        new ForwardBackward(
            at -> rounds.evaluate("rows", at), penalty, renewal.metric(), lipschitz, workers);
    steps = new Steps(model, model.at(x, loss));
    blend = model.hasRidge() ? null : new Blend(model, steps.point(), DualProjection.exact(model));
  }

  /** Values for the columns, and one more if there is an intercept. */
  double[] extended(double[] values, double forIntercept) {
    double[] all = Arrays.copyOf(values, values.length + (intercept ? 1 : 0));
    Arrays.fill(all, values.length, all.length, forIntercept);
    return all;
  }

  /**
   * What the gap is likely to be, by the gradient at x, and the lowest that a {@link #repair} is
   * likely to reach.
   */
  record Outlook(double gap, double reach) {}

  /** Takes one round. */
  Outlook step() {
    ForwardBackward model = prepared().model();
    Point point = quasiNewton.step(model, prepared().point());
    standAt(model, point);
    stragglers.stepped(model());
    double gap = DualCandidate.of(model, point).gap();
    double reach =
        blend == null
            ? gap / RidgeRepair.GAIN
            : blend.add(point) + 4 * lipschitz * point.residual();
    pace.add(blend == null ? lipschitz * Math.sqrt(point.residual()) : reach);
    return new Outlook(gap, reach);
  }

  /** Whether the steps are so slow that a new head, which costs about twenty, is worth it. */
  private boolean crawls() {
    return pace.stepsFor(10, Stragglers.WINDOW) > CRAWL;
  }

  /** Whether the steps are likely to shrink the gap by this factor sooner than a repair. */
  boolean outpacesRepair(double factor) {
    double needed = pace.stepsFor(factor, RECENT_STEPS);
    return blend != null
        && (Double.isNaN(needed) ? CRAWL * StrictMath.log10(factor) : needed)
            < DualProjection.USUAL_ROUNDS;
  }

  /** The dual point at x. It takes a round if the gradient there was only interpolated. */
  DualCandidate dual() {
    if (steps == null) {
      return new DualCandidate(x, loss, Double.POSITIVE_INFINITY);
    }
    ForwardBackward model = steps.model();
    if (steps.point().interpolated()) {
      standAt(model, model.at(x, model.evaluate(x)));
    }
    return DualCandidate.of(model, prepared().point());
  }

  /** A repair of the dual point at x that aims at this gap. */
  DualRepair repair(double goal) {
    // The driver may have no room for two histories.
    quasiNewton.forgetIfLarge();
    Function<double[], Evaluation> round = at -> rounds.evaluate("repair", at);
    Steps now = prepared();
    return blend == null
        ? new RidgeRepair(round, now.model(), now.point())
        : new DualProjection(round, now.model(), now.point(), blend.x(), entries(), goal);
  }

  private double[] entries() {
    return extended(columns.entries(), (double) rounds.census().rows());
  }

  private void standAt(ForwardBackward model, Point point) {
    steps = new Steps(model, point);
    lipschitz = model.lipschitz();
    x = point.x();
    loss = point.loss();
  }

  private Steps prepared() {
    if (steps == null) {
      throw new IllegalStateException("no working set has been entered");
    }
    return steps;
  }
}
