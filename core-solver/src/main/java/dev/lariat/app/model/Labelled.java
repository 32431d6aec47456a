package dev.lariat.app.model;

import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.RowLabels;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.ShareLoss;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows' labels as a loss sees them: numbers, −1 and +1 for two classes, or the classes' positions.
 * This is the one place where labels become targets.
 *
 * @param classes their spellings, in the order of the targets; none for a regression
 * @param usable how many rows have a label that the model can predict
 * @param strangers how many have another: a new class, or a word where a number should be
 */
public record Labelled(Targets targets, List<String> classes, long usable, long strangers) {
  private static final int SHOWN_STRANGERS = 5;

  /** The loss that these labels call for: the logistic loss of shares, or else the given one. */
  public static Family lossFor(Family loss, RowLabels labels) {
    if (!(loss instanceof LogisticLoss)) {
      return loss;
    }
    double[] weights = labels.weights();
    double[] values = new double[3];
    int count = 0;
    for (int row = 0; row < labels.rows(); row++) {
      double label = labels.number(row);
      if (!Labels.SHARES.allows(label)) {
        return loss;
      }
      boolean known = (count > 0 && values[0] == label) || (count > 1 && values[1] == label);
      if (count < 3 && !known && (weights == null || weights[row] > 0)) {
        values[count++] = label;
      }
    }
    return count > 2 ? new ShareLoss() : loss;
  }

  /** The first few labels of new rows that the model cannot predict, as they were written. */
  public static List<String> strangeLabels(Family loss, List<String> classes, RowLabels labels) {
    int[] numbers = loss.classifies() ? labels.classNumbers(classes) : new int[0];
    return IntStream.range(0, labels.rows())
        .filter(labels::has)
        .filter(
            row -> loss.classifies() ? numbers[row] < 0 : !loss.labels().allows(labels.value(row)))
        .mapToObj(labels::spelling)
        .distinct()
        .limit(SHOWN_STRANGERS)
        .toList();
  }

  /**
   * The labels of training rows, which decide the classes.
   *
   * @param manyClasses whether more than two are allowed
   * @param positive the class that is +1, if it is not the later of two
   */
  public static Labelled of(
      Family loss, RowLabels labels, boolean manyClasses, @Nullable String positive) {
    if (!loss.classifies()) {
      return new Labelled(
          withSurvival(labels.regression(loss), labels), List.of(), labels.rows(), 0);
    }
    boolean joint = loss.labels() == Labels.CLASSES;
    if (joint && labels.offsets() != null) {
      throw new WrongCallException(
          "--offsets has no effect on --loss "
              + loss.name()
              + ", since it would move every class's score alike: leave it out");
    }
    if (manyClasses || joint) {
      RowLabels.Classes classes = labels.classes();
      if (classes.names().size() > 2 || joint) {
        double[] positions = Arrays.stream(classes.numbers()).asDoubleStream().toArray();
        return new Labelled(
            new Targets(positions, labels.weights(), labels.offsets()),
            classes.names(),
            labels.rows(),
            0);
      }
    }
    RowLabels.TwoClasses two = labels.twoClasses(positive);
    return new Labelled(two.targets(), List.of(two.negative(), two.positive()), labels.rows(), 0);
  }

  /**
   * The labels of new rows, for a model with these classes. A row without a usable label gets the
   * weight 0. The offsets are left out, since the scores of new rows include them.
   */
  public static Labelled against(Family loss, List<String> classes, RowLabels labels) {
    int[] numbers = loss.classifies() ? labels.classNumbers(classes) : new int[0];
    double[] given = labels.weights();
    double[] truth = new double[labels.rows()];
    double[] weights = new double[labels.rows()];
    long usable = 0;
    long strangers = 0;
    for (int row = 0; row < truth.length; row++) {
      double label = loss.classifies() ? numbers[row] : labels.value(row);
      if (loss.classifies() ? label < 0 : !loss.labels().allows(label)) {
        strangers += labels.has(row) ? 1 : 0;
      } else {
        usable++;
        truth[row] =
            loss.labels() == Labels.TWO_CLASSES && classes.size() == 2 ? 2 * label - 1 : label;
        weights[row] = given == null ? 1 : given[row];
      }
    }
    return new Labelled(
        withSurvival(new Targets(truth, weights, null), labels), classes, usable, strangers);
  }

  private static Targets withSurvival(Targets targets, RowLabels labels) {
    return targets.withSurvival(labels.survival().events(), labels.survival().strata());
  }

  /** The same rows, with each class's weights scaled to sum to 1. */
  public Labelled balanced() {
    Targets scaled = balanced(targets, classWeights(targets, classes.size()));
    return new Labelled(scaled, classes, usable, strangers);
  }

  /** The total weight of each class. */
  public static double[] classWeights(Targets targets, int classes) {
    double[] totals = new double[classes];
    for (int row = 0; row < targets.rows(); row++) {
      totals[classOf(targets, row)] += targets.weight(row);
    }
    return totals;
  }

  /** The targets with each row's weight divided by the total of its class. */
  public static Targets balanced(Targets targets, double[] totals) {
    double[] weights = new double[targets.rows()];
    Arrays.setAll(
        weights,
        row -> targets.weight(row) == 0 ? 0 : targets.weight(row) / totals[classOf(targets, row)]);
    return targets.withWeights(weights);
  }

  /** The position of a row's class, for targets that are classes. */
  public static int classOf(Targets targets, int row) {
    return (int) Math.max(0, targets.labels()[row]);
  }
}
