package dev.lariat.app;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A small random problem, kept by rows so that a test can really split it. */
final class Table {
  static final int COLUMNS = 8;
  static final Settings TIGHT = Settings.DEFAULT.withTolerance(1e-12).withThreads(1);
  private static final Workers WORKERS = new Workers(1);

  final Loss loss;
  final int classes;
  final double[][] rows;
  final double[] labels;
  final double[] weights;
  final double[] offsets;

  private Table(Loss loss, int classes, int size) {
    this.loss = loss;
    this.classes = classes;
    rows = new double[size][COLUMNS];
    labels = new double[size];
    weights = new double[size];
    offsets = new double[size];
  }

  /** Whole weights from 0 to 3, and offsets unless there are more than two classes. */
  static Table random(long seed, Loss loss, int classes, int size) {
    SplittableRandom random = new SplittableRandom(seed);
    Table table = new Table(loss, classes, size);
    for (int i = 0; i < size; i++) {
      double[] row = table.rows[i];
      Arrays.setAll(row, j -> random.nextDouble() < 0.6 ? random.nextGaussian() + j / 4.0 : 0);
      double signal = row[0] - row[1] / 2 + random.nextGaussian();
      if (classes > 2) {
        table.labels[i] = Math.max(0, Math.min(classes - 1, Math.floor(signal + classes / 2.0)));
      } else if (classes == 2) {
        table.labels[i] = signal > 0.5 ? 1 : -1;
      } else {
        table.labels[i] = loss instanceof PoissonLoss ? Math.floor(Math.exp(signal / 2)) : signal;
      }
      table.weights[i] = random.nextInt(4);
      table.offsets[i] = classes > 2 ? 0 : random.nextGaussian() / 4;
    }
    return table;
  }

  Table select(int[] chosen) {
    Table table = new Table(loss, classes, chosen.length);
    Arrays.setAll(table.rows, i -> rows[chosen[i]].clone());
    Arrays.setAll(table.labels, i -> labels[chosen[i]]);
    Arrays.setAll(table.weights, i -> weights[chosen[i]]);
    Arrays.setAll(table.offsets, i -> offsets[chosen[i]]);
    return table;
  }

  Table without(int[] ascending) {
    return select(all().filter(row -> Arrays.binarySearch(ascending, row) < 0).toArray());
  }

  IntStream all() {
    return IntStream.range(0, rows.length);
  }

  LoadedJob job(PenaltyShape penalty, Settings settings) {
    int[] starts = new int[COLUMNS + 1];
    int[] indices = new int[COLUMNS * rows.length];
    double[] values = new double[indices.length];
    int entries = 0;
    for (int j = 0; j < COLUMNS; j++) {
      for (int i = 0; i < rows.length; i++) {
        if (rows[i][j] != 0) {
          indices[entries] = i;
          values[entries++] = rows[i][j];
        }
      }
      starts[j + 1] = entries;
    }
    ColumnBlock block =
        ColumnBlock.of(
            ids(), starts, Arrays.copyOf(indices, entries), Arrays.copyOf(values, entries));
    return new LoadedJob(
        ThreadPartitions.split(block, rows.length, 3, WORKERS),
        new Problem(loss, new Targets(labels, weights, offsets), penalty, true),
        IntStream.range(0, classes).mapToObj(k -> "class" + k).toList(),
        settings,
        Methods.auto());
  }

  static Fitted coldFit(LoadedJob job, int model, double lambda) {
    try (Fitter fitter = job.fitter(model, Monitor.SILENT)) {
      Solution solution = fitter.solve(lambda);
      List<Coefficients> parts = new ArrayList<>();
      fitter.coefficients(parts::add);
      return new Fitted(solution, parts);
    }
  }

  private static long[] ids() {
    return LongStream.range(0, COLUMNS).toArray();
  }

  /** A solution with its coefficients. */
  static final class Fitted {
    final Solution solution;
    final double[] coefficients;

    Fitted(Solution solution, List<Coefficients> parts) {
      this.solution = solution;
      this.coefficients = Coefficients.join(parts).at(ids());
    }

    double score(double[] row) {
      return solution.intercept()
          + IntStream.range(0, COLUMNS).mapToDouble(j -> row[j] * coefficients[j]).sum();
    }
  }
}
