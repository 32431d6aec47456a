package dev.lariat.solve.quasinewton;

import dev.lariat.base.Heap;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Concavity;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.quasinewton.JointCertifier.Verdict;
import dev.lariat.solve.quasinewton.JointFit.Point;
import dev.lariat.solve.workingset.quadratic.Hessians;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The driver's loop: scan all columns for the distance from optimality and the next working set,
 * then improve that set, on this node if it fits and else in rounds.
 */
final class QuasiNewtonSolver implements Solver {
  private static final int PATIENCE = 4;

  /** The first working set has so many candidates, and some more for each output. */
  private static final int LEAST = 200;

  private static final int LEAST_PER_OUTPUT = 20;

  /** A working set is solved to this share of the distance while violators are left outside. */
  private static final double ROUGH = 0.1;

  private final JointFit fit;
  private final Run run;
  private final StackedGather gather;
  private final SecantFinish finish;
  private final StackedDescent descent;
  private final PathPredictor predictor = new PathPredictor();
  private final double nullObjective;
  private Point current;

  /** Where the next solve starts, until the partitions have taken it. */
  private @Nullable Beginning beginning;

  /** Coefficients that the finish found, until the next scan takes them to the partitions. */
  private @Nullable Stacked update;

  /** A dual point that the finish found, for the next scan. */
  private double @Nullable [][] dual;

  private @Nullable Solved solved;
  private boolean searched;
  private Optional<Separation> separation = Optional.empty();
  private double[] centreProducts;
  private List<Stacked> result = List.of();

  /** With {@code centred}, the intercepts are those of the centred columns. */
  private record Beginning(Stacked x, double[] intercepts, boolean centred) {}

  private record Solved(double lambda, Verdict verdict) {}

  QuasiNewtonSolver(Run run) {
    this.run = run;
    this.fit = JointFit.of(run);
    this.gather = new StackedGather(run, fit.rules(), fit.outputs());
    this.finish = new SecantFinish(fit);
    this.descent = new StackedDescent(fit);
    this.current = fit.nullModel();
    this.nullObjective = current.loss().value();
    this.centreProducts = new double[fit.outputs()];
    this.beginning = new Beginning(Stacked.none(fit.outputs()), current.intercepts(), true);
  }

  @Override
  public void warmStart(Coefficients coefficients, double intercept) {
    warmStart(List.of(coefficients), List.of(intercept));
  }

  @Override
  public void warmStart(List<Coefficients> byOutput, List<Double> intercepts) {
    beginning =
        new Beginning(
            Stacked.of(fit.outputs(), byOutput::get),
            intercepts.stream().mapToDouble(it -> fit.hasIntercepts() ? it : 0).toArray(),
            !fit.hasIntercepts());
  }

  @Override
  public void resume(Coefficients variables, double[] scalars) {
    beginning = new Beginning(StackedSnapshot.read(variables, fit.outputs()), scalars, true);
  }

  @Override
  public Solution solve(double lambda) {
    result = List.of();
    Concavity concavity = lambda > 0 ? fit.rules().shape().variant().concavity() : null;
    boolean cold = beginning != null && beginning.x().size() == 0;
    if (beginning != null) {
      begin(beginning);
    }
    if (concavity != null
        && cold
        && run.limit(Reserve.STEP + Reserve.DESCENT + Reserve.SCAN).isEmpty()) {
      // The tangent at 0 is the lasso, so the first reweighting starts from its solution.
      iterate(new Criterion(lambda, null), 1, Reserve.SCAN);
    }
    double unit = lambda > 0 ? lambda : JointLambdaMax.largestDerivative(fit);
    Solution solution = iterate(new Criterion(lambda, concavity), unit, Reserve.NONE);
    // Above λ = 0 the free columns are the same at every λ.
    if (!searched || lambda == 0) {
      separation = JointSeparation.find(fit, lambda, current.loss().scores());
      searched = lambda > 0 && solution.converged();
    }
    return solution.withSeparation(separation);
  }

  /** The loop leaves {@code spare} rounds for what follows it. */
  private Solution iterate(Criterion criterion, double unit, int spare) {
    JointCertifier certifier = new JointCertifier(fit, criterion, nullObjective, unit);
    StallWatch watch = new StallWatch(PATIENCE);
    long units = followPath(criterion, certifier);
    while (true) {
      Verdict verdict = certifier.certify(current.loss(), dual, update, quota(units));
      dual = null;
      update = null;
      units = verdict.size().units();
      if (verdict.converged()) {
        solved = new Solved(criterion.lambda(), verdict);
        return solution(criterion, verdict, Ending.CONVERGED);
      }
      boolean fits = verdict.size().bytes() <= run.settings().gatherLimit();
      Optional<Ending> limit = run.limit(spare + (fits ? Reserve.STEP : Reserve.DESCENT));
      safePoint(current.intercepts());
      if (limit.isPresent() || watch.stalled(verdict.objective(), verdict.distance())) {
        return solution(criterion, verdict, limit.orElse(Ending.STALLED));
      }
      if (fits) {
        finishOnDriver(criterion, goal(verdict), Double.NaN);
      } else {
        gather.clear();
        finish.forget();
        current = descent.descend(criterion, verdict, current, goal(verdict), this::safePoint);
      }
    }
  }

  /** Violators are rarely spread evenly, so each partition may supply twice its share. */
  private int quota(long units) {
    boolean together = fit.rules().shape().variant().groupClasses();
    long wanted = Math.max(units, LEAST + (together ? 0 : LEAST_PER_OUTPUT * (fit.outputs() - 1L)));
    int partitions = run.partitions().count();
    return (int) Math.min(1 << 26, Math.max(20, wanted * Math.min(2, partitions) / partitions));
  }

  /** The more violators a working set has or lacks, the more the next scan will change it. */
  private static double goal(Verdict verdict) {
    Selection.Size size = verdict.size();
    double unsettled = size.violators() / (size.units() + 1.0);
    double share = size.leftOut() > 0 ? ROUGH : unsettled > 0.2 ? ROUGH * ROUGH : 0;
    return Math.min(
        Math.max(0.6 * verdict.goal(), share * verdict.distance()), 0.3 * verdict.distance());
  }

  /**
   * A little below the last λ, the last scan's working set will do in place of a first scan.
   * Returns the number of non-zero variables and groups, as far as it is known.
   */
  private long followPath(Criterion criterion, JointCertifier certifier) {
    Solved last = solved;
    solved = null;
    if (last == null) {
      return 0;
    }
    Verdict verdict = last.verdict();
    if (criterion.lambda() < last.lambda()
        && criterion.lambda() > StackedScan.NEARLY * last.lambda()
        && verdict.size().bytes() <= run.settings().gatherLimit()
        && run.limit(Reserve.STEP).isEmpty()) {
      finishOnDriver(criterion, 0.6 * certifier.goal(verdict.objective()), last.lambda());
    }
    return verdict.size().units();
  }

  /** {@code solvedAt} is the λ at which the present model is optimal, or NaN. */
  private void finishOnDriver(Criterion criterion, double goal, double solvedAt) {
    StackedColumns columns = gather.fetch();
    long bytes = 0;
    for (ColumnList own : columns.byOutput()) {
      bytes += Hessians.suitsGram(own) ? 12L * own.columns() * own.columns() : 24 * own.entries();
    }
    Stacked variables = columns.variables();
    Heap.requireOnDriver(
        fit.grouped() && SharedHessian.suits(columns) ? 0 : bytes,
        "finishing " + variables.size() + " coefficients on the driver, as --gather-limit allows,");
    SecantFinish.Guess guess =
        Double.isNaN(solvedAt)
            ? null
            : predictor.next(variables, current.intercepts(), solvedAt, criterion.lambda());
    SecantFinish.Result found = finish.solve(columns, criterion, current, guess, goal);
    SecantFinish.Iterate reached = found.reached();
    dual = found.dual();
    current = reached.point();
    update = variables.with(reached.x()).withoutZeros();
    run.log(criterion.lambda(), reached.objective(), Double.NaN, update.size(), variables.size());
  }

  private void begin(Beginning start) {
    run.partitions().reset();
    double[][] products = new double[fit.outputs()][fit.rows()];
    double[] intercepts = start.intercepts().clone();
    if (start.x().size() > 0 || fit.rules().shape().excludesZero()) {
      try (Shared<Stacked> given = run.partitions().share(start.x())) {
        Exchange<StackedStart.Centres> exchange =
            run.exchange("start", new StackedStart(fit.rules(), given));
        products = exchange.sums().toArray(new double[0][]);
        exchange
            .replies()
            .forEach(it -> Vectors.add(intercepts, start.centred() ? 0 : 1, it.products()));
      }
    }
    current = fit.at(products, intercepts);
    beginning = null;
    solved = null;
    update = null;
    if (start.x().size() > 0 && !Double.isFinite(current.loss().value())) {
      run.monitor().note("the earlier model overflows on this data, so the fit starts from 0");
      begin(new Beginning(Stacked.none(fit.outputs()), fit.nullModel().intercepts(), true));
    }
  }

  private void safePoint(double[] intercepts) {
    run.monitor().safePoint(new StackedSnapshot(run.rounds(), intercepts, this::nonzeros));
  }

  private Solution solution(Criterion criterion, Verdict verdict, Ending ending) {
    centreProducts = verdict.centreProducts();
    return new Solution(
        criterion.lambda(),
        Arrays.stream(intercepts()).boxed().toList(),
        verdict.objective(),
        verdict.gap(),
        verdict.nonzeros(),
        run.rounds(),
        run.scans(),
        ending,
        criterion.concavity() == null ? Double.NaN : verdict.distance() / criterion.lambda(),
        Optional.empty());
  }

  @Override
  public int outputs() {
    return fit.outputs();
  }

  /** Several intercepts are fixed only up to a common shift, and are given with the sum 0. */
  private double[] intercepts() {
    if (!fit.hasIntercepts()) {
      return new double[fit.outputs()];
    }
    double[] intercepts = Vectors.plus(current.intercepts(), -1, centreProducts);
    Vectors.shift(
        intercepts, intercepts.length == 1 ? 0 : -Vectors.sum(intercepts) / intercepts.length);
    return intercepts;
  }

  @Override
  public void coefficients(Consumer<Coefficients> sink) {
    coefficients(0, sink);
  }

  /** One output streams. Several are read together, once. */
  @Override
  public void coefficients(int output, Consumer<Coefficients> sink) {
    if (fit.outputs() == 1) {
      nonzeros(part -> sink.accept(part.output(0)));
      return;
    }
    if (result.isEmpty()) {
      result = IntStream.range(0, run.partitions().count()).mapToObj(this::read).toList();
    }
    result.forEach(part -> sink.accept(part.output(output)));
  }

  private void nonzeros(Consumer<Stacked> sink) {
    for (int k = 0; k < run.partitions().count(); k++) {
      sink.accept(read(k));
    }
  }

  private Stacked read(int partition) {
    return run.partitions().read("coefficients", partition, new Nonzeros(fit.outputs()));
  }

  @Override
  public double[] scores() {
    return scores(0);
  }

  @Override
  public double[] scores(int output) {
    double[] scores = current.loss().scores()[output].clone();
    Vectors.shift(
        scores, intercepts()[output] - (current.intercepts()[output] - centreProducts[output]));
    return scores;
  }

  @Override
  public void close() {
    fit.close();
  }

  private record Nonzeros(int outputs) implements Step<Stacked> {
    @Override
    public Outcome<Stacked> apply(Partition partition, PartitionState state) {
      return new Outcome<>(state, Stacked.of(state, outputs).withoutZeros());
    }
  }
}
