package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.load.Labelling;
import dev.lariat.data.load.RowShard;
import dev.lariat.engine.Spread;
import dev.lariat.objective.loss.ShiftSearch;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.LambdaMax;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Snapshot;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.common.StoppingRule;
import dev.lariat.solve.workingset.rows.RowCertifier.Proof;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;
import dev.lariat.solve.workingset.rows.ShardPass.LossSums;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The driver's loop for tall data: certify by a scan, admit the violators, and take some steps. */
public final class RowSolver implements Solver {
  /** Scans in a row without progress that end a solve. */
  private static final int PATIENCE = 4;

  /** The rounds that follow the last step: a gradient that is not interpolated, and the proof. */
  private static final int LAST_ROUNDS = 1 + RowCertifier.ROUNDS;

  /** The rounds that must be left for another working set: its entry, a step, and the last ones. */
  public static final int RESERVE = RowDescent.ENTRY_ROUNDS + 1 + LAST_ROUNDS;

  private static final int MOST_REPAIR_ROUNDS = 120;

  /** A run that must stop spends so many rounds on a gap that says more. */
  private static final int LAST_REPAIR_ROUNDS = 5;

  /** The most steps on the free columns before λmax is taken. */
  private static final int MOST_FREE_STEPS = 100;

  /**
   * Shares of the objective: a step that gains less ends the fit of free columns, or is rounding.
   */
  private static final double FREE_RESIDUAL = 1e-26;

  private static final double LEAST_RESIDUAL = 1e-32;

  private final Run run;
  private final PenaltyShape shape;
  private final RowRounds rounds;
  private final RowSchedule schedule;
  private Coefficients first = Coefficients.NONE;
  private double firstIntercept = Double.NaN;
  private double nullObjective;
  private @Nullable RowDescent descent;
  private @Nullable Proof result;

  /** The shards stay the caller's. */
  public RowSolver(Run run, Spread<RowShard> shards, Labelling labelling) {
    this.run = run;
    this.shape = run.problem().penalty();
    this.rounds = new RowRounds(run, shards, labelling);
    this.schedule = new RowSchedule(rounds.census().rows(), shape);
  }

  @Override
  public void warmStart(Coefficients coefficients, double intercept) {
    resume(
        coefficients, new double[] {intercept + rounds.census().centres().product(coefficients)});
  }

  @Override
  public void resume(Coefficients variables, double[] scalars) {
    first = variables;
    firstIntercept = scalars[0];
    descent = null;
  }

  @Override
  public Solution solve(double lambda) {
    RowDescent steps = descent == null ? start() : descent;
    descent = steps;
    StoppingRule stopping = new StoppingRule(run.settings(), lambda, nullObjective);
    RowCertifier certifier = new RowCertifier(run, rounds, lambda);
    StallWatch watch = new StallWatch(PATIENCE);
    Proof best = null;
    int refuted = 0;
    for (DualCandidate dual = steps.dual(); ; ) {
      boolean mayEnd = best == null || dual.gap() <= stopping.goal(best.objective()) || mustStop();
      Proof proof = certifier.certify(steps, dual, schedule.wanted(steps.nonzeros()), mayEnd);
      if (stopping.met(proof.gap(), proof.objective())) {
        return solution(lambda, proof, proof.gap(), Ending.CONVERGED);
      }
      best = best == null || proof.objective() <= best.objective() ? proof : best;
      Optional<Ending> limit = run.limit(RESERVE);
      RowSchedule.Plan plan = schedule.plan(proof.candidates(), steps.nonzeros(), steps.columns());
      // The estimate met the goal and no column is missing, yet nothing was proved.
      refuted =
          mayEnd && plan.complete() && proof.distance() >= proof.objective() ? refuted + 1 : 0;
      if (limit.isPresent()
          || watch.stalled(proof.objective(), proof.distance())
          || refuted > PATIENCE) {
        run.monitor().safePoint(new State(run.rounds(), best::coefficients, best.intercept()));
        return solution(
            lambda, best, certifier.gap(best.objective()), limit.orElse(Ending.STALLED));
      }
      steps.enter(plan.columns(), lambda, plan.settled());
      double goal = Math.min(0.9 * stopping.goal(proof.objective()), 0.5 * proof.distance());
      if (plan.complete()
          && dual.gap() < Math.min(stopping.goal(proof.objective()), proof.distance())) {
        // The estimate leaves out the cost of making θ orthogonal to the free columns.
        goal *= dual.gap() / proof.distance();
      }
      dual = descend(steps, lambda, proof.objective(), plan, goal);
    }
  }

  /** Steps until the gap's estimate meets the goal or a scan is due, and returns the dual point. */
  private DualCandidate descend(
      RowDescent steps, double lambda, double start, RowSchedule.Plan plan, double goal) {
    double objective = start;
    double repairBelow = plan.nearlyComplete() ? goal : 0;
    double reach = 0;
    long repairFrom = 0;
    int most = plan.steps();
    for (int step = 0; step < most && !mustStop() && !steps.stationary(LEAST_RESIDUAL); step++) {
      RowDescent.Outlook outlook = steps.step();
      objective = Math.min(objective, steps.objective());
      run.log(lambda, objective, Double.NaN, steps.nonzeros(), steps.columns().size());
      run.monitor().safePoint(new State(run.rounds(), steps::coefficients, steps.intercept()));
      reach = outlook.reach();
      boolean ripe = run.rounds() >= repairFrom && reach <= repairBelow;
      if (outlook.gap() <= goal || (ripe && !steps.outpacesRepair(outlook.gap() / goal))) {
        long before = run.rounds();
        DualCandidate dual = repair(steps, goal, MOST_REPAIR_ROUNDS);
        if (dual.gap() <= goal) {
          return dual;
        }
        repairBelow = Math.min(repairBelow, reach / 2);
        // The estimate is noisy, and failed repairs must not crowd out the steps.
        repairFrom = 2 * run.rounds() - before;
      }
    }
    return mustStop() ? repair(steps, Math.max(goal, reach), LAST_REPAIR_ROUNDS) : steps.dual();
  }

  private DualCandidate repair(RowDescent steps, double goal, int most) {
    DualCandidate best = steps.dual();
    long left = Math.min(most, run.settings().maxRounds() - run.rounds() - RowCertifier.ROUNDS);
    if (best.gap() <= goal || left <= 0) {
      return best;
    }
    DualRepair repair = steps.repair(goal);
    for (boolean closing = false; !closing && best.gap() > goal; ) {
      left = mustStop() ? Math.min(left, LAST_REPAIR_ROUNDS) : left;
      closing = --left == 0 || !repair.promising();
      DualCandidate next = repair.next(closing);
      best = next.gap() < best.gap() ? next : best;
    }
    return best;
  }

  private boolean mustStop() {
    return run.limit(1 + LAST_ROUNDS).isPresent();
  }

  /** The smallest λ at which every penalised coefficient is 0. Ask before the first solve. */
  public double lambdaMax() {
    RowDescent steps = nullModel();
    if (nullObjective == 0) {
      return 0;
    }
    if (shape.factors().any(factor -> factor == 0)) {
      steps.enter(needed(steps, Coefficients.NONE), 1, /* settled= */ false);
      for (int step = 0; step < MOST_FREE_STEPS && !steps.stationary(FREE_RESIDUAL); step++) {
        steps.step();
      }
    }
    DualRecipe dual = new RowCertifier(run, rounds, 1).balanced(steps.dual());
    return rounds.zeroingFactor(dual, LambdaMax.measured(shape));
  }

  private RowDescent start() {
    RowDescent steps = nullModel();
    if (first.size() == 0 && !shape.excludesZero() && !shape.factors().any(factor -> factor == 0)) {
      return steps;
    }
    double intercept = Double.isNaN(firstIntercept) ? steps.intercept() : firstIntercept;
    if (steps.jump(needed(steps, first), first, intercept) || first.size() == 0) {
      return steps;
    }
    run.monitor().note("the earlier model overflows on this data, so the fit starts from 0");
    resume(Coefficients.NONE, new double[] {Double.NaN});
    return start();
  }

  /** The columns that are in the model, are free, or may not be 0. */
  private Candidates needed(RowDescent steps, Coefficients model) {
    DualRecipe any = new DualRecipe(steps.model(), null, 0, 0);
    return rounds.scan(any, shape, 1, model, 0).candidates();
  }

  /** The model that has only its best intercept, if any. */
  private RowDescent nullModel() {
    rounds.choose(Candidates.NONE);
    double[] x = new double[run.problem().intercept() ? 1 : 0];
    Evaluation[] last = new Evaluation[1];
    double exact = rounds.census().exactIntercept();
    if (x.length == 0 || !Double.isNaN(exact)) {
      Arrays.fill(x, exact);
      last[0] = rounds.evaluate("start", x);
    } else {
      ShiftSearch.find(
          run.problem().loss().quadratic(),
          shift -> {
            x[0] = shift;
            last[0] = rounds.evaluate("intercept", x.clone());
            LossSums sums = last[0].sums();
            // A slope of 0 ends the search, which leaves a limited run the rounds of its proof.
            boolean late = run.limit(2 + LAST_ROUNDS).isPresent();
            double slope = late && Double.isFinite(sums.value()) ? 0 : sums.slope();
            return new ShiftSearch.Slope(slope, sums.slopeSize(), sums.curvature());
          });
    }
    nullObjective = last[0].value();
    return new RowDescent(rounds, run.problem(), x, last[0], new Workers(run.settings().threads()));
  }

  private Solution solution(double lambda, Proof proof, double gap, Ending ending) {
    result = proof;
    return new Solution(
        lambda,
        proof.intercept() - rounds.census().centres().product(proof.coefficients()),
        proof.objective(),
        gap,
        proof.coefficients().size(),
        run.rounds(),
        run.scans(),
        ending);
  }

  private record State(long round, Supplier<Coefficients> model, double intercept)
      implements Snapshot {
    @Override
    public double[] scalars() {
      return new double[] {intercept};
    }

    @Override
    public void variables(Consumer<Coefficients> sink) {
      sink.accept(model.get());
    }
  }

  @Override
  public void coefficients(Consumer<Coefficients> sink) {
    sink.accept(result == null ? Coefficients.NONE : result.coefficients());
  }

  @Override
  public double[] scores() {
    Proof proof = Objects.requireNonNull(result);
    return rounds.scores(proof.coefficients(), proof.intercept());
  }

  @Override
  public void close() {
    rounds.close();
  }
}
