package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.files.JsonObject;
import dev.lariat.solve.common.Solution;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lariat fit}. */
@Command(
    customSynopsis = "lariat fit INPUT --output DIR (--lambda L | --lambda-ratio R) [options]",
    description = "Fits a linear model at one lambda, and proves how near the optimum it is.",
    footer = {
      "",
      "Examples:",
      "  lariat fit train.svm --loss logistic --lambda-ratio 0.01 --output model",
      "  lariat fit houses.csv --label price --categorical town --standardize --lambda 50 -o model",
      "  lariat fit 'day-*.svm.gz' --lambda 1e-4 --master 'local[4]' --checkpoint state -o model"
    })
final class FitCommand extends SolvingCommand {
  @Option(names = "--lambda", paramLabel = "L", description = "The weight of the penalty.")
  @Nullable Double lambda;

  @Option(
      names = "--lambda-ratio",
      paramLabel = "R",
      description = "Lambda as a share of the smallest that gives the empty model; try 0.01.")
  @Nullable Double ratio;

  @Override
  JsonObject ownSettings() {
    require(
        lambda != null || ratio != null,
        "fit needs --lambda or --lambda-ratio\nTry --lambda-ratio 0.01, or let lariat cv choose.");
    require(lambda == null || ratio == null, "give --lambda or --lambda-ratio, not both");
    require(
        given() >= 0, (ratio == null ? "--lambda" : "--lambda-ratio") + " must not be negative");
    return new JsonObject()
        .put("command", "fit")
        .putPresent("lambda", lambda)
        .putPresent("lambdaRatio", ratio);
  }

  @Override
  boolean unpenalised() {
    return given() == 0;
  }

  @Override
  boolean single() {
    return true;
  }

  @Override
  Outcome solve(Session session, Results results) {
    double scale = ratio == null ? 1 : session.findLambdaMax("give --lambda instead of a ratio");
    session.solve(
        new double[] {given() * scale}, solved -> results.addChosen(solved, new JsonObject()));
    Solution solution = results.chosen();
    return new Outcome(solution.converged(), summary -> summary.fit(solution));
  }

  private double given() {
    return lambda != null ? lambda : Objects.requireNonNull(ratio);
  }
}
