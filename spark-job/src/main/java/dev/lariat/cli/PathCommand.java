package dev.lariat.cli;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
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
  @Mixin JobFlags grid = new JobFlags(Options.Topic.GRID);

  @Override
  Job job() {
    return grid.applyTo(Job.DEFAULT.as(Job.Command.PATH));
  }
}
