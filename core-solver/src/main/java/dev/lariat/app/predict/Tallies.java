package dev.lariat.app.predict;

import dev.lariat.app.model.Evaluation;
import dev.lariat.app.model.Model;
import dev.lariat.data.read.RowLabels;
import java.io.Serializable;

/**
 * What the driver learns of consecutive scored rows.
 *
 * @param unseen how many entries are of features that the training data lacked
 * @param overflow the first row whose score is not finite, from 0; or −1
 */
public record Tallies(
    long rows, long dropped, long unseen, boolean hasOffsets, long overflow, Evaluation evaluation)
    implements Serializable {
  static final Tallies EMPTY = new Tallies(0, 0, 0, false, -1, Evaluation.EMPTY);

  static Tallies of(Model model, RowLabels labels, double[][] scores, long unseen) {
    int overflow = -1;
    for (double[] output : scores) {
      for (int row = 0; row < output.length && (overflow < 0 || row < overflow); row++) {
        overflow = Double.isFinite(output[row]) ? overflow : row;
      }
    }
    return new Tallies(
        labels.rows(),
        labels.dropped().length,
        unseen,
        labels.offsets() != null,
        overflow,
        model.evaluate(labels, scores));
  }

  Tallies then(Tallies next) {
    return new Tallies(
        rows + next.rows,
        dropped + next.dropped,
        unseen + next.unseen,
        hasOffsets || next.hasOffsets,
        overflow >= 0 || next.overflow < 0 ? overflow : rows + next.overflow,
        evaluation.merge(next.evaluation));
  }
}
