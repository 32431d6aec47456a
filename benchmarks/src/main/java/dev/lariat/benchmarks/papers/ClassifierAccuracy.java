package dev.lariat.benchmarks.papers;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.InputOptions;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SquaredHingeLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.reference.LocalProblem;
import dev.lariat.solve.reference.Ucdc;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Section 6.2 of Richtárik and Takáč's paper on block-coordinate descent: UCDC on γ Σ loss + ‖w‖₁,
 * without an intercept. After each pass it prints the accuracy on every tenth row, which is held
 * out by a weight of 0.
 */
public final class ClassifierAccuracy {
  private static final int HELD_OUT = 10;

  private ClassifierAccuracy() {}

  public static void main(String[] words) {
    Arguments arguments = new Arguments(words, "input=", "gammas=1", "passes=10");
    try (Engine engine = new ThreadEngine(1);
        Dataset data = Loader.load(engine, arguments.text("input"), InputOptions.DEFAULT, 1)) {
      Step<Reply.Columns> whole =
          (partition, state) ->
              new Step.Outcome<>(state, new Reply.Columns(partition.columns().whole()));
      ColumnBlock columns = data.partitions().read("columns", 0, whole).block();
      double[] labels = data.labels().twoClasses(null).targets().labels();
      System.out.println("loss,gamma,passes,accuracy,nonzeros");
      for (Loss loss : List.of(new SquaredHingeLoss(), new LogisticLoss())) {
        for (double gamma : arguments.numbers("gammas")) {
          train(columns, labels, loss, gamma, arguments.count("passes"));
        }
      }
    }
  }

  private static void train(
      ColumnBlock columns, double[] labels, Loss loss, double gamma, int passes) {
    double[] weights = new double[labels.length];
    Arrays.setAll(weights, row -> row % HELD_OUT == 0 ? 0 : 1);
    Problem whole =
        new Problem(loss, new Targets(labels, weights, null), PenaltyShape.elasticNet(1), false);
    double lambda = 1 / (gamma * Arrays.stream(weights).sum());
    int n = columns.columns();
    LocalProblem problem = LocalProblem.alone(columns, whole, lambda, new double[n]);
    for (int pass = 0; pass <= passes; pass++) {
      if (pass > 0) {
        new Ucdc().run(problem, (pass - 1L) * n, n, Seeds.stream(1, pass, 0));
      }
      double[] scores = new double[labels.length];
      columns.addProduct(problem.x(), scores);
      double accuracy =
          IntStream.range(0, labels.length)
              .filter(row -> weights[row] == 0)
              .mapToDouble(row -> loss.prediction(scores[row]) == labels[row] ? 1 : 0)
              .average()
              .orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "%s,%s,%d,%.5f,%d%n",
          loss.name(),
          gamma,
          pass,
          accuracy,
          Vectors.nonzeros(problem.x()));
    }
  }
}
