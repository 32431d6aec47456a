package dev.lariat.cli;

import dev.lariat.base.files.JsonObject;
import dev.lariat.solve.common.Solution;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code lariat path}. */
@Command(
    customSynopsis =
        "lariat path INPUT --output DIR [--lambdas N] [--lambda-min-ratio R] [options]",
    description =
        "Fits a model at each of a falling sequence of lambdas, each from the one before.",
    footer = {
      "",
      "Examples:",
      "  lariat path train.svm --loss logistic --output path",
      "  lariat path houses.csv --label price --lambdas 30 --lambda-min-ratio 1e-4 --output path",
      "  lariat predict test.svm --model path --point 42 --output predictions.csv"
    })
final class PathCommand extends SolvingCommand {
  @Mixin GridOptions grid = new GridOptions();

  @Override
  JsonObject ownSettings() {
    return grid.settings("path");
  }

  @Override
  Outcome solve(Session session, Results results) {
    double[] lambdas = grid.lambdas(session);
    List<Solution> path = results.endPath(session.solve(lambdas, results::addToPath));
    return new Outcome(
        path.stream().allMatch(Solution::converged), summary -> summary.path(path, lambdas.length));
  }
}
