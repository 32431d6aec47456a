package dev.lariat.solve.workingset.rows;

import dev.lariat.objective.penalty.Penalty;

/**
 * The proximal step on each of the {@link SmallBlocks}. Coordinate steps find the signs, and a
 * Newton step on those that are not 0 or at a bound goes as far as the signs hold.
 */
final class SmallBlockStep {
  private static final int MOST_SWEEPS = 20;

  private final SmallBlocks metric;
  private final Penalty penalty;
  private final SmallBlocks.Elimination system = new SmallBlocks.Elimination();

  // The block at hand: its members, its matrix, and the model's gradient at u over L.
  private int[] own = new int[0];
  private double[][] block = new double[0][];
  private final double[] slope = new double[SmallBlocks.MOST];

  SmallBlockStep(SmallBlocks metric, Penalty penalty) {
    this.metric = metric;
    this.penalty = penalty;
  }

  /** Writes the members' entries of u. The gradient includes the ridge term, as the blocks do. */
  void take(double[] x, double[] gradient, double lipschitz, double[] u) {
    for (int c = 0; c < metric.members().length; c++) {
      own = metric.members()[c];
      block = metric.blocks()[c];
      for (int a = 0; a < own.length; a++) {
        u[own[a]] = x[own[a]];
        slope[a] = gradient[own[a]] / lipschitz;
      }
      sweep(u, lipschitz, /* all= */ true);
      for (int left = MOST_SWEEPS; left > 0; left--) {
        if (newton(u, lipschitz) && !sweep(u, lipschitz, /* all= */ false)) {
          break;
        }
      }
    }
  }

  /** Steps on all members, or on those at a kink or bound, and tells whether any moved. */
  private boolean sweep(double[] u, double lipschitz, boolean all) {
    boolean moved = false;
    for (int a = 0; a < own.length; a++) {
      int j = own[a];
      if (all || !penalty.smoothAt(j, u[j])) {
        double l2 = penalty.l2(j);
        double to =
            penalty.step(j, u[j], lipschitz * slope[a] - l2 * u[j], lipschitz * block[a][a] - l2);
        moved |= to != u[j];
        move(u, a, to);
      }
    }
    return moved;
  }

  /** Tells whether the whole step could be taken. */
  private boolean newton(double[] u, double lipschitz) {
    int size = 0;
    for (int a = 0; a < own.length; a++) {
      if (penalty.smoothAt(own[a], u[own[a]])) {
        system.right[size] = -slope[a] - Math.signum(u[own[a]]) * penalty.l1(own[a]) / lipschitz;
        system.chosen[size++] = a;
      }
    }
    system.solve(block, size);
    double length = 1;
    int blocking = -1;
    for (int k = 0; k < size; k++) {
      int j = own[system.chosen[k]];
      double room = (penalty.edge(j, u[j], system.right[k]) - u[j]) / system.right[k];
      if (system.right[k] != 0 && room < length) {
        length = room;
        blocking = k;
      }
    }
    for (int k = 0; k < size; k++) {
      int j = own[system.chosen[k]];
      double to =
          k == blocking ? penalty.edge(j, u[j], system.right[k]) : u[j] + length * system.right[k];
      move(u, system.chosen[k], penalty.clip(j, to));
    }
    return blocking < 0;
  }

  private void move(double[] u, int a, double to) {
    for (int b = 0; b < own.length; b++) {
      slope[b] += block[a][b] * (to - u[own[a]]);
    }
    u[own[a]] = to;
  }
}
