package dev.lariat.cli;

import dev.lariat.app.Metrics;
import dev.lariat.app.OneVsRest;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.data.read.RowLabels;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.Targets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Scored rows as the lines of a file, and as metrics where they have labels. */
record Predictions(Loss loss, List<String> classes, RowLabels labels, double[][] scores) {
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
    if (loss instanceof LogisticLoss) {
      header.add("probability");
    }
    for (int k = 0; scores.length > 1 && k < scores.length; k++) {
      header.add((loss instanceof LogisticLoss ? "probability " : "score ") + classes.get(k));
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
      boolean natural = loss.classifies() || loss instanceof PoissonLoss;
      if (Double.isNaN(label) || (natural && label < 0)) {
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
    if (scores.length > 1) {
      int[] winners = new int[labels.rows()];
      for (int row = 0; row < winners.length; row++) {
        winners[row] = OneVsRest.winner(scoresOf(row));
      }
      metrics.put("accuracy", Metrics.accuracy(targets, winners));
    } else if (loss.classifies()) {
      metrics.put("accuracy", Metrics.accuracy(targets, scores[0]));
      metrics.put("AUC", Metrics.auc(targets, scores[0]));
      if (loss instanceof LogisticLoss) {
        metrics.put("log loss", Metrics.loss(loss, targets, scores[0]));
      }
    } else {
      double[] means = new double[labels.rows()];
      for (int row = 0; row < means.length; row++) {
        means[row] = loss.prediction(scores[0][row]);
      }
      metrics.put("RMSE", Metrics.rmse(targets, means));
      if (loss instanceof PoissonLoss) {
        metrics.put("deviance", Metrics.deviance(loss, targets, scores[0]));
      }
    }
    return metrics;
  }

  private void writeOne(CsvWriter out, double score) {
    if (loss.classifies()) {
      out.text(classes.get(loss.prediction(score) > 0 ? 1 : 0));
    } else {
      out.number(loss.prediction(score));
    }
    out.number(score);
    if (loss instanceof LogisticLoss) {
      out.number(LogisticLoss.probability(score));
    }
  }

  private void writeMany(CsvWriter out, double[] row) {
    int winner = OneVsRest.winner(row);
    out.text(classes.get(winner)).number(row[winner]);
    double[] each = loss instanceof LogisticLoss ? OneVsRest.probabilities(row) : row;
    if (loss instanceof LogisticLoss) {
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
