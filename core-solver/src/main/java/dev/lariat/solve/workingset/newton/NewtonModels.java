package dev.lariat.solve.workingset.newton;

import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.workingset.newton.Finish.Goal;
import dev.lariat.solve.workingset.newton.Finish.Point;
import dev.lariat.solve.workingset.quadratic.Arrow;
import dev.lariat.solve.workingset.quadratic.ArrowModel;
import dev.lariat.solve.workingset.quadratic.GroupSpaceModel;
import dev.lariat.solve.workingset.quadratic.Hessians;
import dev.lariat.solve.workingset.quadratic.KernelRidge;
import dev.lariat.solve.workingset.quadratic.QuadraticModel;
import dev.lariat.solve.workingset.quadratic.RowSpaceModel;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the models of the Newton steps, each in the way that its working set's shape allows.
 * Where a special way fails, {@link QuadraticModel} takes over.
 */
final class NewtonModels {
  static final int MOST_CYCLES = 200;

  /** A model that only approximates the loss is solved to this share of its first residual. */
  private static final double FORCE = 0.05;

  /**
   * A step that gains up to so many times the goal may end the fit by its {@link ModelDual}: with
   * an older Hessian, and with an exact one.
   */
  private static final double NEAR = 100;

  private static final double NEAR_EXACT = 3000;

  /** The share of the last gap that the residual of a group model may take. */
  private static final double RESIDUAL = 0.4;

  final HessianSupply hessians;

  /** See {@link Finish#allowPasses}. */
  long passesLeft = Long.MAX_VALUE;

  /** See {@link Finish#allowSparseGram}. */
  long gramBytes;

  private final MeanLoss loss;
  private final Heartbeat heartbeat;
  private final RowSpaceModel rowSpace;
  private final GroupSpaceModel groupSpace;
  private final ArrowModel arrows;
  private final long seed;
  private long streams;

  /**
   * A model around a point.
   *
   * @param distance about the gap at that point
   * @param forcing the factor on the usual accuracy
   * @param left about how far the objective can still fall
   * @param dualGuess about the optimum's dual point less the point's own, if that is known
   */
  record Request(
      Point point,
      double[] curvature,
      double[] gradient,
      double distance,
      double forcing,
      double left,
      double @Nullable [] dualGuess) {}

  /** Where a model has its minimum, and the loss's gradient there if the model is exact. */
  record Target(
      double[] x, double @Nullable [] gradient, boolean exactHessian, @Nullable ModelDual dual) {}

  NewtonModels(MeanLoss loss, boolean centred, Workers workers, Heartbeat heartbeat, long seed) {
    Workers interruptible = workers.withHeartbeat(heartbeat);
    this.loss = loss;
    this.heartbeat = heartbeat;
    this.seed = seed;
    this.hessians = new HessianSupply(centred, interruptible);
    this.rowSpace = new RowSpaceModel(centred, interruptible);
    this.groupSpace = new GroupSpaceModel(centred, interruptible);
    this.arrows = new ArrowModel(centred);
  }

  KernelRidge ridge() {
    return rowSpace.ridge();
  }

  /** The random numbers for one more model. */
  SplittableRandom random() {
    return Seeds.stream(seed, streams++, -1);
  }

  void forget() {
    hessians.forget();
    rowSpace.forget();
    groupSpace.forget();
    arrows.forget();
  }

  /** The models on one working set. */
  final class OnSet {
    private final ColumnList columns;
    private final Penalty penalty;
    private final Goal goal;

    /** Whether the goal is a gap that ends the fit. */
    private final boolean last;

    /** Whether a {@link ModelDual} may end the fit. */
    private final boolean mayEnd;

    private boolean byGroups = true;

    /** The passes and products without a Gram matrix that the model at hand has taken. */
    private int passes;

    private @Nullable Arrow arrow;

    OnSet(ColumnList columns, Penalty penalty, Goal goal) {
      this.columns = columns;
      this.penalty = penalty;
      this.goal = goal;
      this.last = !goal.byDerivative() && goal.distance() <= goal.last();
      this.mayEnd = last && ModelDual.suits(loss);
      this.arrow = penalty.groups().length == 0 ? Arrow.of(columns, loss.rows()) : null;
    }

    Target minimum(Request model) {
      double wanted = Math.min(0.1, 0.3 * goal.distance() / model.distance());
      Target target = byArrow(model);
      target = target == null ? byRows(model, wanted) : target;
      target = target == null ? byGroups(model, wanted) : target;
      return target == null ? byCoordinates(model, wanted) : target;
    }

    private @Nullable Target byArrow(Request model) {
      // A forcing below 1 says that a step has gained little.
      ArrowModel.Minimum found =
          arrow == null || model.forcing() < 1e-3
              ? null
              : arrows.minimise(
                  arrow, model.curvature(), model.gradient(), penalty, model.point().x());
      if (found == null) {
        arrow = null;
        return null;
      }
      return new Target(
          found.x(),
          null,
          true,
          mayEnd ? new ModelDual(found.curvature(), 1, found.slopes()) : null);
    }

    private @Nullable Target byRows(Request model, double wanted) {
      double[] from = model.point().x();
      if (!RowSpaceModel.suits(columns, penalty, from, loss.rows())) {
        return null;
      }
      double accuracy = model.forcing() * Math.max(wanted, FORCE / 10);
      double[] x =
          rowSpace.minimise(columns, model.curvature(), model.gradient(), penalty, from, accuracy);
      return x == null ? null : new Target(x, null, true, null);
    }

    private @Nullable Target byGroups(Request model, double wanted) {
      double[] from = model.point().x();
      if (!byGroups || !GroupSpaceModel.suits(columns, penalty, from, loss.rows())) {
        return null;
      }
      double share =
          model.forcing() * (loss.quadratic() || mayEnd ? wanted : Math.max(wanted, FORCE / 5));
      double accuracy = share * model.distance() / model.point().objective();
      // A forcing below 1 says that a step has gained little.
      boolean byDual = (mayEnd || (last && loss.quadratic())) && model.forcing() == 1;
      GroupSpaceModel.DualGoal dual =
          byDual ? new GroupSpaceModel.DualGoal(RESIDUAL * goal.last(), model.dualGuess()) : null;
      GroupSpaceModel.Minimum found =
          groupSpace.minimise(
              columns, model.curvature(), model.gradient(), penalty, from, accuracy, dual);
      byGroups = found != null;
      if (found == null) {
        return null;
      }
      return new Target(
          found.x(),
          loss.quadratic() && !byDual ? found.slopes() : null,
          true,
          mayEnd || byDual
              ? new ModelDual(found.dualChange(), model.curvature(), 1, found.slopes())
              : null);
    }

    private Target byCoordinates(Request request, double wanted) {
      double[] from = request.point().x();
      // A corrected Hessian offers no dual point.
      double left = request.left() / goal.last();
      boolean correcting = !mayEnd || left > 10 * NEAR || left < 1 / NEAR;
      HessianSupply.Supplied supplied =
          hessians.get(columns, from, request.gradient(), request.curvature(), correcting, mayEnd);
      boolean exact = supplied.exact();
      boolean faithful = loss.quadratic() && exact;
      QuadraticModel model =
          new QuadraticModel(
              supplied.hessian(), supplied.scale(), request.gradient(), penalty, from, random());
      passes = 0;
      model.onHeartbeat(hessians.usesGram(columns) ? heartbeat : this::pass);
      try {
        model.minimise(request.forcing() * Math.max(wanted, faithful ? 1e-6 : FORCE), MOST_CYCLES);
        double[] curvature = supplied.curvature();
        if (mayEnd
            && curvature != null
            && gain(request, model.point()) <= (exact ? NEAR_EXACT : NEAR) * goal.last()) {
          ModelDual dual = new ModelDual(curvature, supplied.scale(), solveOut(model));
          return new Target(model.point(), null, exact, dual);
        }
      } catch (Heartbeat.Abandoned abandoned) {
        if (needsGram()) {
          hessians.insistOnGram(columns, gramBytes);
          return byCoordinates(request, wanted);
        }
        // What the model has gained so far is still a direction of descent.
        return new Target(model.point(), null, exact, null);
      }
      return new Target(model.point(), faithful ? model.slopes() : null, exact, null);
    }

    private void pass() {
      passes++;
      if (needsGram() || --passesLeft < 0) {
        throw new Heartbeat.Abandoned();
      }
      heartbeat.run();
    }

    private boolean needsGram() {
      return penalty.groups().length == 0 && Hessians.repaysGram(columns, passes, gramBytes);
    }

    /** About what a step to the minimum of a model gains. */
    private double gain(Request model, double[] x) {
      double[] from = model.point().x();
      return -(Vectors.dot(model.gradient(), Vectors.plus(x, -1, from)) + penalty.change(from, x))
          / 2;
    }

    /** Goes on until the model's own gap is well within the goal, and returns its gradient. */
    private double[] solveOut(QuadraticModel model) {
      for (int turn = 0; ; turn++) {
        double[] slopes = model.slopes();
        PenaltyGap gap = new PenaltyGap();
        gap.add(penalty, model.point(), slopes);
        double excess = gap.gap() / goal.last();
        if (excess <= 0.5 || turn == 2) {
          return slopes;
        }
        model.minimise(0.3 / excess, MOST_CYCLES);
      }
    }
  }
}
