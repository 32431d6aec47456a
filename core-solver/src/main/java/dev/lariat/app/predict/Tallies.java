package dev.lariat.app.predict;

import dev.lariat.app.model.Evaluation;
import dev.lariat.app.model.Labelled;
import dev.lariat.app.model.Model;
import dev.lariat.data.read.OddLines;
import dev.lariat.data.read.RowLabels;
import dev.lariat.objective.loss.Link;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the driver learns of consecutive scored rows.
 *
 * @param unseen how many entries are of features that the training data lacked
 * @param overflow the first row whose score or mean is not finite, from 0; or −1
 * @param strangeLabels some of the labels that the model cannot predict
 */
public record Tallies(
    long rows,
    long dropped,
    long unseen,
    boolean hasOffsets,
    long overflow,
    Evaluation evaluation,
    List<String> strangeLabels,
    OddLines oddLines)
    implements Serializable {
  static final Tallies EMPTY =
      new Tallies(0, 0, 0, false, -1, Evaluation.EMPTY, List.of(), OddLines.NONE);

  private static final int SHOWN_LABELS = 5;

  static Tallies of(Model model, RowLabels labels, double[][] scores, long unseen) {
    boolean exponential = model.loss().link() == Link.LOG;
    double largest = exponential ? Math.log(Double.MAX_VALUE) : Double.MAX_VALUE;
    int overflow = -1;
    for (double[] output : scores) {
      for (int row = 0; row < output.length && (overflow < 0 || row < overflow); row++) {
        overflow = Double.isFinite(output[row]) && output[row] <= largest ? overflow : row;
      }
    }
    Evaluation evaluation = model.evaluate(labels, scores);
    return new Tallies(
        labels.rows(),
        labels.dropped().length,
        unseen,
        labels.offsets() != null,
        overflow,
        evaluation,
        evaluation.strangers() == 0
            ? List.of()
            : Labelled.strangeLabels(model.loss(), model.classes(), labels),
        OddLines.of(labels));
  }

  Tallies then(Tallies next) {
    return new Tallies(
        rows + next.rows,
        dropped + next.dropped,
        unseen + next.unseen,
        hasOffsets || next.hasOffsets,
        overflow >= 0 || next.overflow < 0 ? overflow : rows + next.overflow,
        evaluation.merge(next.evaluation),
        Stream.concat(strangeLabels.stream(), next.strangeLabels.stream())
            .distinct()
            .limit(SHOWN_LABELS)
            .toList(),
        oddLines.then(next.oddLines));
  }
}
