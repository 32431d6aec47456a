package dev.lariat.solve.models;

import dev.lariat.objective.loss.Targets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The optimum of a tiny quantile lasso. The objective is piecewise linear, so it lies where as many
 * kinks meet as there are variables: zero residuals, zero coefficients and bounds.
 */
final class Vertices {
  private final Definition definition;
  private final int size;

  /** Each is the equation's factors on the variables, then its right side. */
  private final List<double[]> kinks = new ArrayList<>();

  /** The intercept's equation, if it must be 0. */
  private final List<double[]> fixed;

  Vertices(Instance data) {
    this.definition = new Definition(data);
    int width = data.width();
    this.size = width + 1;
    Targets targets = data.problem().targets();
    for (int i = 0; i < targets.rows(); i++) {
      double[] kink = new double[size + 1];
      for (int j = 0; j < width; j++) {
        kink[j] = data.rows()[i][j] / definition.scales[j];
      }
      kink[width] = 1;
      kink[size] = targets.labels()[i] - targets.offset(i);
      kinks.add(kink);
    }
    for (int j = 0; j < width; j++) {
      int column = j;
      DoubleStream.of(0, data.shape().lower().get(j), data.shape().upper().get(j))
          .filter(value -> Math.abs(value) < 1e9)
          .forEach(value -> kinks.add(fixing(column, value * definition.scales[column])));
    }
    this.fixed = data.problem().intercept() ? List.of() : List.of(fixing(width, 0));
  }

  private double[] fixing(int variable, double value) {
    double[] kink = new double[size + 1];
    kink[variable] = 1;
    kink[size] = value;
    return kink;
  }

  double best() {
    return best(new ArrayList<>(fixed), 0);
  }

  private double best(List<double[]> chosen, int from) {
    if (chosen.size() == size) {
      return objective(chosen.stream().map(double[]::clone).toArray(double[][]::new));
    }
    double best = Double.POSITIVE_INFINITY;
    for (int next = from; next < kinks.size(); next++) {
      chosen.add(kinks.get(next));
      best = Math.min(best, best(chosen, next + 1));
      chosen.remove(chosen.size() - 1);
    }
    return best;
  }

  /** Gauss–Jordan elimination, and the objective at the solution. */
  private double objective(double[][] system) {
    for (int column = 0; column < size; column++) {
      for (int row = column + 1; row < size; row++) {
        if (Math.abs(system[row][column]) > Math.abs(system[column][column])) {
          double[] other = system[row];
          system[row] = system[column];
          system[column] = other;
        }
      }
      if (Math.abs(system[column][column]) < 1e-9) {
        return Double.POSITIVE_INFINITY;
      }
      for (int row = 0; row < size; row++) {
        double factor = row == column ? 0 : system[row][column] / system[column][column];
        for (int at = column; at <= size; at++) {
          system[row][at] -= factor * system[column][at];
        }
      }
    }
    double[][] u = new double[1][size];
    for (int j = 0; j < size; j++) {
      u[0][j] = system[j][size] / system[j][j];
    }
    return definition.objective(u);
  }
}
