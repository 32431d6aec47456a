package dev.lariat.cli;

import dev.lariat.base.files.CsvWriter;
import dev.lariat.data.read.RowLabels;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Metric;
import dev.lariat.objective.loss.Metrics;
import dev.lariat.objective.loss.Targets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Scored rows as the lines of a file, and as metrics where they have labels. */
record Predictions(Family loss, List<String> classes, RowLabels labels, double[][] scores) {
  /** How every file of predictions begins. */
  static final String FIRST_COLUMNS = "prediction,score";

  /**
   * The metrics by name, over the rows that have a label which the model can predict.
   *
   * @param strangers rows with another label: a new class, or a word where a number should be
   */
  record Evaluation(Map<String, Double> metrics, long rows, long strangers) {}

  List<String> header() {
    List<String> header = new ArrayList<>(List.of("prediction", "score"));
    if (loss.link().hasProbabilities()) {
      header.add("probability");
    }
    for (int k = 0; scores.length > 1 && k < scores.length; k++) {
      header.add((loss.link().hasProbabilities() ? "probability " : "score ") + classes.get(k));
    }
    return header;
  }

  /** A row that {@code --missing drop} left out gets empty cells, so that the lines still align. */
  void write(CsvWriter out) {
    long[] dropped = labels.dropped();
    int cells = header().size();
    for (int row = 0, gone = 0; row < labels.rows() || gone < dropped.length; out.endLine()) {
      if (gone < dropped.length && dropped[gone] == (long) row + gone) {
        gone++;
        for (int cell = 0; cell < cells; cell++) {
          out.text("");
        }
      } else if (scores.length == 1) {
        writeOne(out, scores[0][row++]);
      } else {
        writeMany(out, scoresOf(row++));
      }
    }
  }

  Evaluation evaluate() {
    int[] numbers = loss.classifies() ? labels.classNumbers(classes) : new int[0];
    double[] given = labels.weights();
    double[] truth = new double[labels.rows()];
    double[] weights = new double[labels.rows()];
    long rows = 0;
    long strangers = 0;
    for (int row = 0; row < truth.length; row++) {
      double label = loss.classifies() ? numbers[row] : labels.number(row);

      if (loss.classifies() ? label < 0 : !loss.labels().allows(label)) {
        strangers += labels.has(row) ? 1 : 0;
      } else {
        rows++;
        truth[row] = classes.size() == 2 ? 2 * label - 1 : label;
        weights[row] = given == null ? 1 : given[row];
      }
    }
    Targets targets = new Targets(truth, weights, null);
    return new Evaluation(rows == 0 ? Map.of() : metrics(targets), rows, strangers);
  }

  private Map<String, Double> metrics(Targets targets) {
    Map<String, Double> metrics = new LinkedHashMap<>();
    for (Metric metric : scores.length > 1 ? List.of(Metrics.ACCURACY) : loss.metrics()) {
      metrics.put(metric.title(), metric.of(targets, scores));
    }
    return metrics;
  }

  private void writeOne(CsvWriter out, double score) {
    if (loss.classifies()) {
      out.text(classes.get(Link.winner(score)));
    } else {
      out.number(loss.link().mean(score));
    }
    out.number(score);
    if (loss.link().hasProbabilities()) {
      out.number(LogisticLoss.probability(score));
    }
  }

  private void writeMany(CsvWriter out, double[] row) {
    int winner = Link.winner(row);
    out.text(classes.get(winner)).number(row[winner]);
    double[] each = loss.link().hasProbabilities() ? loss.link().probabilities(row) : row;
    if (loss.link().hasProbabilities()) {
      out.number(each[winner]);
    }
    for (double value : each) {
      out.number(value);
    }
  }

  private double[] scoresOf(int row) {
    double[] all = new double[scores.length];
    for (int model = 0; model < all.length; model++) {
      all[model] = scores[model][row];
    }
    return all;
  }
}
