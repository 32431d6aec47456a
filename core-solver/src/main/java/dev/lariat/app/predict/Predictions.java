package dev.lariat.app.predict;

import dev.lariat.app.model.Model;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.data.read.RowLabels;
import dev.lariat.objective.loss.Link;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Scored rows as the lines of a file.
 *
 * @param classes the model's, as they are to be written
 */
public record Predictions(Link link, List<String> classes, int outputs) implements Serializable {
  /** How every file of predictions begins. */
  public static final String FIRST_COLUMNS = "prediction,score";

  public static Predictions of(Model model, UnaryOperator<String> spelling) {
    return new Predictions(
        model.loss().link(),
        model.classes().stream().map(spelling).toList(),
        model.outputs().size());
  }

  List<String> header() {
    List<String> header = new ArrayList<>(List.of("prediction", "score"));
    if (link.hasProbabilities()) {
      header.add("probability");
    }
    for (int k = 0; outputs > 1 && k < outputs; k++) {
      header.add((link.hasProbabilities() ? "probability " : "score ") + classes.get(k));
    }
    return header;
  }

  /** A row that {@code --missing drop} left out gets empty cells, so that the lines still align. */
  void write(CsvWriter out, RowLabels labels, double[][] scores) {
    long[] dropped = labels.dropped();
    int cells = header().size();
    double[] ofRow = new double[outputs];
    for (int row = 0, gone = 0; row < labels.rows() || gone < dropped.length; out.endLine()) {
      if (gone < dropped.length && dropped[gone] == (long) row + gone) {
        gone++;
        for (int cell = 0; cell < cells; cell++) {
          out.text("");
        }
      } else {
        for (int k = 0; k < outputs; k++) {
          ofRow[k] = scores[k][row];
        }
        write(out, ofRow);
        row++;
      }
    }
  }

  private void write(CsvWriter out, double[] scores) {
    int winner = Link.winner(scores);
    if (classes.isEmpty()) {
      out.number(link.mean(scores[0]));
    } else {
      out.text(classes.get(winner));
    }
    out.number(scores[outputs > 1 ? winner : 0]);
    double[] each = link.hasProbabilities() ? link.probabilities(scores) : scores;
    if (link.hasProbabilities()) {
      out.number(each[outputs > 1 ? winner : 1]);
    }
    for (int k = 0; outputs > 1 && k < outputs; k++) {
      out.number(each[k]);
    }
  }
}
