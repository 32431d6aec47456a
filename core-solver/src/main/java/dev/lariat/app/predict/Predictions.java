package dev.lariat.app.predict;

import dev.lariat.app.model.Model;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.loss.Link;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Scored rows as the lines of a file.
 *
 * @param kept the names of the input's columns that are copied
 * @param printable whether text is escaped for a terminal
 */
public record Predictions(
    Link link, List<String> classes, int outputs, List<String> kept, boolean printable)
    implements Serializable {
  /** How every file of predictions begins. */
  public static final String FIRST_COLUMNS = "prediction,score";

  static Predictions of(Model model, List<String> kept, boolean printable) {
    return new Predictions(
        model.loss().link(), model.classes(), model.outputs().size(), kept, printable);
  }

  List<String> header() {
    List<String> own = ownHeader();
    // A reader that finds columns by name must not take the input's "score" for the model's.
    Stream<String> copied = kept.stream().map(name -> own.contains(name) ? "input " + name : name);
    return Stream.concat(own.stream(), copied).map(this::shown).toList();
  }

  private String shown(String text) {
    return printable ? Words.printable(text) : text;
  }

  /** An expected share is its own probability. */
  private boolean hasProbabilities() {
    return link.hasProbabilities() && !classes.isEmpty();
  }

  private List<String> ownHeader() {
    List<String> header = new ArrayList<>(List.of("prediction", "score"));
    if (hasProbabilities()) {
      header.add("probability");
    }
    for (int k = 0; outputs > 1 && k < outputs; k++) {
      header.add((link.hasProbabilities() ? "probability " : "score ") + classes.get(k));
    }
    return header;
  }

  /** A row that {@code --missing drop} left out gets empty cells, so that the lines still align. */
  void write(CsvWriter out, RowLabels labels, double[][] scores, List<List<String>> copied) {
    long[] dropped = labels.dropped();
    int cells = ownHeader().size();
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
      if (!kept.isEmpty()) {
        copied.get(row + gone - 1).forEach(cell -> out.text(shown(cell)));
      }
    }
  }

  private void write(CsvWriter out, double[] scores) {
    int winner = Link.winner(scores);
    if (classes.isEmpty()) {
      out.number(link.mean(scores[0]));
    } else {
      out.text(shown(classes.get(winner)));
    }
    out.number(scores[outputs > 1 ? winner : 0]);
    double[] each = hasProbabilities() ? link.probabilities(scores) : scores;
    if (hasProbabilities()) {
      out.number(each[outputs > 1 ? winner : 1]);
    }
    for (int k = 0; outputs > 1 && k < outputs; k++) {
      out.number(each[k]);
    }
  }
}
