package dev.lariat.app;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Metric;
import dev.lariat.objective.loss.Metrics;
import dev.lariat.objective.loss.Targets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Rows that no fit saw, and how well each point of a path predicts them. This is the one place
 * where held-out scores meet their labels. For one-vs-rest the loss is the mean of the classes'
 * losses, and the accuracy is that of the highest score.
 */
final class HeldOut {
  private static final double LEAST_SHARE = 1e-5;

  private final LoadedJob job;
  private final Metric metric;
  private final int[] rows;
  private final Targets all;
  private final Targets targets;
  private final Map<Integer, Values> values = new HashMap<>();

  /** For one-vs-rest, by point until its last model has come. */
  private final Map<Integer, Leaders> leaders = new HashMap<>();

  record Values(double loss, double metric) {}

  /** Every row's highest score so far, and the position of its class. */
  private record Leaders(double[] scores, double[] classes) {}

  /** The rows are positions among all targets. */
  HeldOut(LoadedJob job, Metric metric, Targets all, int[] rows) {
    this.job = job;
    this.metric = metric;
    this.rows = rows;
    this.all = all;
    this.targets = all.pick(rows);
  }

  /** Takes one model's scores of all rows, by output. At each point the models come in order. */
  void add(int model, int point, double[][] given) {
    boolean free =
        job.problem().family() instanceof Loss
            && job.problem().penalty().factors().any(factor -> factor == 0);
    double[][] allScores =
        free ? new double[][] {limited(given[0], job.targetsOf(model, all))} : given;
    Metric meanLoss = job.problem().family().meanLoss();
    if (job.models() == 1) {
      values.put(
          point,
          new Values(meanLoss.ofRows(rows, all, allScores), metric.ofRows(rows, all, allScores)));
      return;
    }
    double[][] scores = {Vectors.pick(allScores[0], rows)};
    double loss = meanLoss.of(job.targetsOf(model, targets), scores);
    Leaders best =
        leaders.computeIfAbsent(point, at -> new Leaders(scores[0], new double[rows.length]));
    for (int k = 0; k < rows.length; k++) {
      if (scores[0][k] > best.scores()[k]) {
        best.scores()[k] = scores[0][k];
        best.classes()[k] = model;
      }
    }
    double accuracy = Double.NaN;
    if (model == job.models() - 1) {
      leaders.remove(point);
      Targets plain = targets.withOffsets(null);
      accuracy = Metrics.mean("", (label, z) -> label == z[0] ? 1 : 0).of(plain, best.classes());
    }
    values.put(
        point, new Values((model == 0 ? 0 : at(point).loss()) + loss / job.models(), accuracy));
  }

  /**
   * A free feature can separate the training rows, and its coefficient is then as large as the
   * tolerance happens to make it. So that one held-out row does not swamp the others, a prediction
   * is taken to be at least 1e-5 of the truth, as glmnet's cross-validation does with
   * probabilities.
   */
  private double[] limited(double[] given, Targets own) {
    double[] scores = given.clone();
    Link link = job.problem().family().link();
    for (int k = 0; k < scores.length && (link == Link.LOGIT || link == Link.LOG); k++) {
      double label = own.labels()[k];
      if (label > 0) {
        scores[k] = Math.max(scores[k], link.score(LEAST_SHARE * label) - own.offset(k));
      }
      if (link == Link.LOGIT && label < 1) {
        scores[k] = Math.min(scores[k], -link.score(LEAST_SHARE) - own.offset(k));
      }
    }
    return scores;
  }

  Values at(int point) {
    return Objects.requireNonNull(values.get(point));
  }

  /** The rows' total weight, in the given unit. */
  double weight(double unit) {
    return IntStream.range(0, rows.length).mapToDouble(row -> targets.weight(row) / unit).sum();
  }
}
