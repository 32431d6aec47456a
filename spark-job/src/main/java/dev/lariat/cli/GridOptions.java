package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.LambdaPath;
import dev.lariat.base.files.JsonObject;
import picocli.CommandLine.Option;

/** The λ of a path. */
final class GridOptions {
  @Option(names = "--lambdas", paramLabel = "N", description = "How many lambdas (default 100).")
  int count = LambdaPath.DEFAULT.count();

  @Option(
      names = "--lambda-min-ratio",
      paramLabel = "R",
      description = "The smallest lambda as a share of the largest (default 0.01).")
  double minRatio = LambdaPath.DEFAULT.minRatio();

  JsonObject settings(String command) {
    require(count >= 1 && count <= 100_000, "--lambdas must be from 1 to 100,000");
    require(minRatio > 0 && minRatio < 1, "--lambda-min-ratio must be above 0 and below 1");
    return new JsonObject()
        .put("command", command)
        .put("lambdas", count)
        .put("lambdaMinRatio", minRatio);
  }

  double[] lambdas(Session session) {
    double largest = session.findLambdaMax("a path has no start, so use fit with --lambda");
    return new LambdaPath(count, minRatio).lambdas(largest);
  }
}
