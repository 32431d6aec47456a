package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The BFGS update H + uuᵀ − vvᵀ, which maps a step s to the change y that it made in the gradient:
 * u = y / √(y·s) and v = Hs / √(s·Hs). It stays positive semidefinite.
 */
public final class SecantHessian implements Hessian {
  /**
   * A curvature that differs from the model's by more than this factor is rounding, or a corner.
   */
  private static final double MOST_FACTOR = 20;

  private final Hessian base;
  private final double[] added;
  private final double[] removed;
  private final double[] diagonal;
  private Cluster @Nullable [] clusters;

  /** The update, given s and y; or the Hessian itself if they tell nothing. */
  public static Hessian of(Hessian base, double[] step, double[] seen) {
    int[] all = new int[step.length];
    Arrays.setAll(all, j -> j);
    double[] expected = base.face(all).times(step);
    double modelled = Vectors.dot(step, expected);
    double met = Vectors.dot(step, seen);
    if (!(met < MOST_FACTOR * modelled && modelled < MOST_FACTOR * met && met > 0)) {
      return base;
    }
    double[] zero = new double[step.length];
    return new SecantHessian(
        base,
        Vectors.plus(zero, 1 / Math.sqrt(met), seen),
        Vectors.plus(zero, 1 / Math.sqrt(modelled), expected));
  }

  private SecantHessian(Hessian base, double[] added, double[] removed) {
    this.base = base;
    this.added = added;
    this.removed = removed;
    this.diagonal = new double[added.length];
    for (int j = 0; j < diagonal.length; j++) {
      double old = base.diagonal(j);
      diagonal[j] = Math.max(old + added[j] * added[j] - removed[j] * removed[j], 1e-14 * old);
    }
  }

  @Override
  public double @Nullable [][] block(int[] members) {
    double[][] block = base.block(members);
    return block == null ? null : new Cluster(members, block).updated(added, removed).block();
  }

  @Override
  public @Nullable GramHessian factored() {
    return base.factored();
  }

  @Override
  public double diagonal(int j) {
    return diagonal[j];
  }

  @Override
  public Cluster[] clusters() {
    if (clusters == null) {
      clusters =
          Arrays.stream(base.clusters())
              .map(cluster -> cluster.updated(added, removed))
              .toArray(Cluster[]::new);
    }
    return clusters;
  }

  @Override
  public Displacement displacement() {
    Displacement inner = base.displacement();
    return new Displacement() {
      private double alongAdded;
      private double alongRemoved;

      @Override
      public double slope(int j) {
        return inner.slope(j) + added[j] * alongAdded - removed[j] * alongRemoved;
      }

      @Override
      public void move(int j, double amount) {
        inner.move(j, amount);
        alongAdded += amount * added[j];
        alongRemoved += amount * removed[j];
      }
    };
  }

  @Override
  public Face face(int[] positions) {
    Face inner = base.face(positions);
    double[] up = Vectors.pick(added, positions);
    double[] down = Vectors.pick(removed, positions);
    return vector -> {
      double[] product = inner.times(vector);
      Vectors.add(product, Vectors.dot(up, vector), up);
      Vectors.add(product, -Vectors.dot(down, vector), down);
      return product;
    };
  }
}
