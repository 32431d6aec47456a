package dev.lariat.solve.svm;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Run;
import java.util.Arrays;
import java.util.List;

/**
 * The features as the dual sees them: numbered from 0 in the order of the partitions, and changed
 * to (aⱼ − shiftⱼ) / scaleⱼ. The scale sⱼ√fⱼ gives every feature the same ridge weight. The shift
 * is the centre of {@link ColumnRules}: a column with a huge mean would make all examples parallel.
 *
 * @param firsts the number of each partition's first feature, then the count of all
 * @param meanSquaredNorm the weighted mean of ‖aᵢ‖² after the change
 * @param entries the entries before the change
 */
record Features(
    long[] ids,
    int[] firsts,
    double[] scales,
    double[] shifts,
    double meanSquaredNorm,
    long entries) {

  private static final int MOST = Integer.MAX_VALUE - 16;

  /** One partition's features, with its share of the mean squared norm. */
  private record Surveyed(
      long[] ids, double[] scales, double[] shifts, double squaredNorm, long entries)
      implements Reply {
    @Override
    public long bytes() {
      return (3L * ids.length + 2) * Double.BYTES;
    }
  }

  /** Takes one round. */
  static Features survey(Run run, MeanLoss loss) {
    Exchange<Surveyed> exchange;
    try (Shared<double[]> shares = run.partitions().share(loss.weights());
        ColumnRules rules = ColumnRules.of(run, loss)) {
      exchange = run.exchange("survey", new Survey(rules, shares, MOST / run.partitions().count()));
    }
    List<Surveyed> replies = exchange.replies();
    int[] firsts = new int[replies.size() + 1];
    for (int k = 0; k < replies.size(); k++) {
      firsts[k + 1] = firsts[k] + replies.get(k).ids().length;
    }
    long[] ids = new long[firsts[replies.size()]];
    double[] scales = new double[ids.length];
    double[] shifts = new double[ids.length];
    for (int k = 0; k < replies.size(); k++) {
      Surveyed part = replies.get(k);
      System.arraycopy(part.ids(), 0, ids, firsts[k], part.ids().length);
      System.arraycopy(part.scales(), 0, scales, firsts[k], part.ids().length);
      System.arraycopy(part.shifts(), 0, shifts, firsts[k], part.ids().length);
    }
    double squaredNorm = exchange.total(Surveyed::squaredNorm);
    if (!Double.isFinite(squaredNorm)) {
      throw new BadInputException("the squares of the data overflow: scale the features down");
    }
    return new Features(
        ids, firsts, scales, shifts, squaredNorm, exchange.count(Surveyed::entries));
  }

  int count() {
    return ids.length;
  }

  Regulariser regulariser(PenaltyShape shape) {
    double threshold = shape.l1Ratio() / (1 - shape.l1Ratio());
    double[] thresholds = new double[shape.hasFactors() ? count() : 1];
    Arrays.setAll(
        thresholds,
        j -> shape.hasFactors() ? threshold * Math.sqrt(shape.factors().get(ids[j])) : threshold);
    return new Regulariser(thresholds, scaled(shape.lower()), scaled(shape.upper()));
  }

  /** A model in the input's units as one on the changed features, moved into the bounds. */
  double[] model(Coefficients coefficients, double intercept, Regulariser regulariser) {
    double[] model = new double[count() + 1];
    model[count()] = intercept;
    for (int j = 0; j < count(); j++) {
      model[j] = regulariser.clip(j, scales[j] * coefficients.get(ids[j], 0));
      model[count()] += shifts[j] * (model[j] / scales[j]);
    }
    return model;
  }

  /** A model's intercept in the input's units. */
  double intercept(double[] model) {
    double intercept = model[model.length - 1];
    for (int j = 0; j < model.length - 1; j++) {
      intercept -= shifts[j] * (model[j] / scales[j]);
    }
    return intercept;
  }

  /** The non-zero coefficients of one partition's features, in the input's units. */
  Coefficients coefficients(double[] model, int partition, PenaltyShape shape) {
    int first = firsts[partition];
    long[] own = Arrays.copyOfRange(ids, first, firsts[partition + 1]);
    double[] values = new double[own.length];
    Arrays.setAll(values, k -> model[first + k] / scales[first + k]);
    if (shape.hasBounds()) {
      // Scaling there and back can leave a bound by a rounding error.
      Arrays.setAll(
          values,
          k -> Math.max(shape.lower().get(own[k]), Math.min(shape.upper().get(own[k]), values[k])));
    }
    return new Coefficients(own, values).withoutZeros();
  }

  private double[] scaled(FeatureValues bounds) {
    if (!bounds.any(Double::isFinite)) {
      return new double[] {bounds.others()};
    }
    double[] scaled = new double[count()];
    Arrays.setAll(scaled, j -> scales[j] * bounds.get(ids[j]));
    return scaled;
  }

  private record Survey(ColumnRules rules, Shared<double[]> shares, int mostColumns)
      implements Step<Surveyed> {

    @Override
    public Outcome<Surveyed> apply(Partition partition, PartitionState state) {
      if (partition.columns().columns() > mostColumns) {
        throw new ResourceException(
            "the dual keeps a number for every feature, and there are too many:"
                + " use --loss smoothed-hinge or squared-hinge with --method auto");
      }
      long[] ids = new long[(int) partition.columns().columns()];
      double[] scales = new double[ids.length];
      double[] shifts = new double[ids.length];
      double[] squaredNorm = {0};
      double[] weights = shares.get();
      FeatureValues factors = rules.shape().factors();
      int[] next = {0};
      partition
          .columns()
          .forEach(
              block -> {
                double[] deviations = rules.scales(block);
                for (int j = 0; j < block.columns(); j++) {
                  int k = next[0]++;
                  double shift = rules.centre(block, j);
                  double squares =
                      shift == 0
                          ? block.squaredNorm(j, weights)
                          : rules.centred(block, j, shift).squaredNorm(0, weights);
                  ids[k] = block.id(j);
                  scales[k] = deviations[j] * Math.sqrt(factors.get(ids[k]));
                  shifts[k] = shift;
                  squaredNorm[0] += squares / scales[k] / scales[k];
                }
              });
      return new Outcome<>(
          state, new Surveyed(ids, scales, shifts, squaredNorm[0], partition.columns().entries()));
    }
  }
}
