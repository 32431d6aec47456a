package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.FloatColumns;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.objective.penalty.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The groups of a working set as dense floats, and an approximation of their kernel A·W·Aᵀ. Both
 * last from one λ to the next. A column is added to the kernel again only once its weight has
 * drifted, a common factor aside.
 */
final class GroupKernel {
  /**
   * The relative error of a weight that is put up with. Errors of both signs cancel, so Newton's
   * method still gains about a digit per iteration.
   */
  private static final double DRIFT = 0.2;

  /** A factor costs three iterations, and one whose weights are off by this share in all, one. */
  private static final double STALE = 0.2;

  /** Rounding gathers in the updates, so the kernel is made anew after so many times its terms. */
  private static final int MOST_UPDATES = 16;

  private final Workers workers;

  /** By the id of the group's first column. */
  private Map<Long, Held> held = new LinkedHashMap<>();

  private Held[] present = new Held[0];
  private double[] upper = new double[0];
  private double[] factored = new double[0];
  private double scale = 1;
  private long updates;

  /** A group's columns, and the weights that their unit columns have in {@code upper}. */
  private record Held(FloatColumns columns, double[] weights) {}

  GroupKernel(Workers workers) {
    this.workers = workers;
  }

  /** The columns of each of the penalty's groups. Those of other groups leave the kernel. */
  FloatColumns[] take(ColumnList columns, Penalty penalty, int rows) {
    Penalty.Group[] groups = penalty.groups();
    Held[] found = new Held[groups.length];
    List<Integer> missing = new ArrayList<>();
    for (int g = 0; g < groups.length; g++) {
      Held known = held.remove(columns.ids()[groups[g].members()[0]]);
      if (known == null) {
        missing.add(g);
      } else {
        found[g] = known;
      }
    }
    workers.run(
        missing.size(),
        k -> {
          int[] members = groups[missing.get(k)].members();
          found[missing.get(k)] =
              new Held(new FloatColumns(columns, members, rows), new double[members.length]);
        });
    List<FloatColumns.OuterProduct> gone = new ArrayList<>();
    held.values().forEach(group -> follow(group, new double[group.weights().length], gone));
    if (!gone.isEmpty()) {
      FloatColumns.add(gone, rows, upper, workers);
    }
    held = new LinkedHashMap<>();
    for (int g = 0; g < groups.length; g++) {
      held.put(columns.ids()[groups[g].members()[0]], found[g]);
    }
    present = found;
    return Arrays.stream(found).map(Held::columns).toArray(FloatColumns[]::new);
  }

  /** Whether the last factor is still near enough for these weights. */
  boolean serves(double[][] weights, double[] roots) {
    double change = 0;
    double total = 0;
    for (int g = 0; g < present.length; g++) {
      for (int k = 0; k < weights[g].length; k++) {
        change += weights[g][k] - scale * present[g].weights()[k];
        total += weights[g][k];
      }
    }
    return Math.abs(change) < STALE * total && Arrays.equals(roots, factored);
  }

  /** Factors about I + B·W·Bᵀ, given √D and by group the weights of the unit columns. */
  void factor(RowSystem system, double[][] weights, double[] roots) {
    double both = 0;
    double old = 0;
    long terms = 0;
    for (int g = 0; g < present.length; g++) {
      for (int k = 0; k < weights[g].length; k++) {
        both += present[g].weights()[k] > 0 ? weights[g][k] : 0;
        old += weights[g][k] > 0 ? present[g].weights()[k] : 0;
        terms += weights[g][k] > 0 ? 1 : 0;
      }
    }
    scale = both / old;
    if (!(scale > 0.1 && scale < 10) || updates > MOST_UPDATES * terms) {
      Arrays.stream(present).forEach(group -> Arrays.fill(group.weights(), 0));
      upper = new double[roots.length * roots.length];
      scale = 1;
      updates = 0;
    }
    List<FloatColumns.OuterProduct> changes = new ArrayList<>();
    double slack = 0.5 * both / Math.max(1, terms);
    for (int g = 0; g < present.length; g++) {
      follow(present[g], weights[g], slack, changes);
    }
    if (!changes.isEmpty()) {
      FloatColumns.add(changes, roots.length, upper, workers);
    }
    system.factor(upper, scale, roots);
    factored = roots;
  }

  private void follow(Held group, double[] wanted, List<FloatColumns.OuterProduct> changes) {
    follow(group, wanted, 0, changes);
  }

  /** The drift of a weight below the slack counts as a share of that. */
  private void follow(
      Held group, double[] wanted, double slack, List<FloatColumns.OuterProduct> changes) {
    double[] weights = group.weights();
    for (int k = 0; k < weights.length; k++) {
      double change = wanted[k] / scale - weights[k];
      if (Math.abs(change) > DRIFT * Math.max(weights[k], slack / scale)) {
        changes.add(new FloatColumns.OuterProduct(group.columns(), k, change));
        weights[k] += change;
        updates++;
      }
    }
  }

  /** Lets go of the kernel and its columns. */
  void forget() {
    held = new LinkedHashMap<>();
    present = new Held[0];
    upper = new double[0];
    factored = new double[0];
  }
}
