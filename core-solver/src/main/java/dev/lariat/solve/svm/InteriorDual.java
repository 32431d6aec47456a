package dev.lariat.solve.svm;

import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import dev.lariat.solve.interior.InteriorPoint;
import dev.lariat.solve.interior.Share;
import dev.lariat.solve.interior.Terms;
import java.util.Arrays;

/**
 * The dual by an {@link InteriorPoint}, for few features. Its work does not depend on their scales,
 * which can stall coordinate ascent. There p holds cᵢyᵢαᵢ, and q is the model.
 */
final class InteriorDual {
  /** About how many iterations it takes. */
  private static final int ITERATIONS = 25;

  /**
   * Beside its outer products, an iteration costs so many passes, and this much for each example.
   */
  private static final int PASSES = 5;

  private static final int WORK_PER_EXAMPLE = 150;

  /** The BLAS multiplies about this many times faster than a pass reads entries. */
  private static final int BLAS_SPEED = 20;

  private InteriorDual() {}

  /**
   * What it would cost, in the entries that coordinate ascent could read instead; infinite if too
   * large.
   */
  static double work(DualPoint point) {
    if (!InteriorPoint.fits(point.data().examples())) {
      return Double.POSITIVE_INFINITY;
    }
    double size = point.shared().length;
    double examples = point.dual().rows().get().shares().length;
    double entries = (double) point.data().features().entries();
    double products =
        Math.min(entries * entries / examples, examples * size * size / BLAS_SPEED) / 2;
    return ITERATIONS
        * (products
            + size * size * size / (6 * BLAS_SPEED)
            + PASSES * entries
            + WORK_PER_EXAMPLE * examples);
  }

  /** Replaces the point by what the method finds from its own start. */
  static void solve(DualPoint point, double tolerance) {
    Lagrangian dual = point.dual();
    Regulariser regulariser = dual.regulariser().get();
    int last = point.shared().length - 1;
    Terms terms = new Terms(last + 1);
    for (int j = 0; j < last; j++) {
      terms.l1()[j] = dual.ridge() * regulariser.threshold(j);
      terms.l2()[j] = dual.ridge();
      terms.lower()[j] = regulariser.clip(j, Double.NEGATIVE_INFINITY);
      terms.upper()[j] = regulariser.clip(j, Double.POSITIVE_INFINITY);
    }
    double reach = point.run().problem().intercept() ? Double.POSITIVE_INFINITY : 0;
    terms.lower()[last] = -reach;
    terms.upper()[last] = reach;
    Arrays.fill(terms.scale(), 1);
    InteriorPoint method = solve(point, terms, tolerance);
    // Rounding onto kinks and bounds would shift the margins, so those coefficients are fixed
    // instead.
    double[] rounded = method.roundedShared();
    boolean fixed = false;
    for (int j = 0; j < last; j++) {
      if ((rounded[j] == 0 && terms.l1()[j] > 0)
          || rounded[j] == terms.lower()[j]
          || rounded[j] == terms.upper()[j]) {
        terms.lower()[j] = rounded[j];
        terms.upper()[j] = rounded[j];
        fixed = true;
      }
    }
    if (fixed && point.mayTake(InteriorPoint.LEAST_ROUNDS)) {
      method = solve(point, terms, tolerance);
    }
    double[] shared = point.move("settle", new Leave(dual)).sums().get(0);
    // The model is far more accurate than the one that the variables' product implies.
    double[] model = method.shared();
    for (int j = 0; j < last; j++) {
      if (regulariser.primal(j, shared[j] / dual.ridge()) != model[j]) {
        shared[j] = dual.ridge() * (model[j] + Math.signum(model[j]) * regulariser.threshold(j));
      }
    }
    shared[last] = 0;
    point.setShared(shared);
    point.setCentre(model[last]);
  }

  private static InteriorPoint solve(DualPoint point, Terms terms, double tolerance) {
    Lagrangian dual = point.dual();
    double firstProduct = 1.0 / Vectors.nonzeros(dual.rows().get().shares());
    InteriorPoint method =
        new InteriorPoint(
            point.run(), point.data().examples(), new Source(dual), terms, false, firstProduct);
    method.solve(new Enter(dual), tolerance);
    return method;
  }

  private record Source(Lagrangian dual) implements Share.Source {
    @Override
    public Share of(Partition partition, long[] ids) {
      return partition.memo(Share.class, 0, () -> of(Examples.of(partition, dual)));
    }

    private Share of(Examples examples) {
      Terms terms = new Terms(examples.count());
      for (int i = 0; i < examples.count(); i++) {
        double end = examples.shares()[i] * examples.labels()[i];
        terms.linear()[i] = -examples.labels()[i] * examples.margins()[i];
        terms.l2()[i] = dual.rows().get().smoothing() / examples.shares()[i];
        terms.lower()[i] = Math.min(0, end);
        terms.upper()[i] = Math.max(0, end);
        terms.scale()[i] = examples.shares()[i];
      }
      return new Share(ColumnList.of(examples.block()), true, terms);
    }
  }

  private record Enter(Lagrangian dual) implements Step<Reply.None> {
    @Override
    public Outcome<Reply.None> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      return new Outcome<>(examples.state(new double[examples.count()]), Reply.NONE);
    }
  }

  /** Turns p into α, and returns its shared vector. */
  private record Leave(Lagrangian dual) implements Step<Balance> {
    @Override
    public Outcome<Balance> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      double[] alpha = new double[examples.count()];
      Arrays.setAll(alpha, i -> LocalDual.clip(Math.abs(state.x()[i]) / examples.shares()[i]));
      return new Outcome<>(
          examples.state(alpha),
          Balance.of(examples, alpha),
          RowVector.of(examples.product(i -> alpha[i], partition.rows())));
    }
  }
}
