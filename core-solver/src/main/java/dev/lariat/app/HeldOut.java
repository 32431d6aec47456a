package dev.lariat.app;

import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Metrics;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The rows that one fold holds out, and how well each point of the path predicts them. */
final class HeldOut {
  private final Loss loss;
  private final int models;
  private final int[] rows;
  private final Targets targets;
  private final double[] losses;
  private final double[] metrics;

  /** With many classes: at each point, every row's highest score so far, and whose it is. */
  private final double[][] highest;

  private final int[][] winners;

  HeldOut(Job job, int[] rows, int points) {
    Targets all = job.problem().targets();
    this.loss = job.problem().loss();
    this.models = job.models();
    this.rows = rows;
    this.targets =
        new Targets(pick(row -> all.labels()[row]), pick(all::weight), pick(all::offset));
    this.losses = new double[points];
    this.metrics = new double[points];
    this.highest = new double[points][models > 1 ? rows.length : 0];
    this.winners = new int[points][models > 1 ? rows.length : 0];
  }

  /** Takes one model's scores of all rows. At each point, the models come in their order. */
  void add(int model, int point, double[] allScores) {
    double[] scores = pick(row -> allScores[row]);
    if (models == 1) {
      losses[point] = loss.meanLoss().of(targets, scores);
      metrics[point] = loss.metrics().get(0).of(targets, scores);
      return;
    }
    losses[point] += loss.meanLoss().of(OneVsRest.targets(targets, model), scores) / models;
    for (int k = 0; k < rows.length; k++) {
      if (model == 0 || scores[k] > highest[point][k]) {
        highest[point][k] = scores[k];
        winners[point][k] = model;
      }
    }
    metrics[point] =
        Metrics.mean("accuracy", (label, z) -> label == z[0] ? 1 : 0)
            .of(
                new Targets(targets.labels(), targets.weights(), null),
                Arrays.stream(winners[point]).asDoubleStream().toArray());
  }

  double[] losses() {
    return losses;
  }

  double[] metrics() {
    return metrics;
  }

  private double[] pick(IntToDoubleFunction value) {
    return Arrays.stream(rows).mapToDouble(value).toArray();
  }
}
