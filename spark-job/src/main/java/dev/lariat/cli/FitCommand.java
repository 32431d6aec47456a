package dev.lariat.cli;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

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
  @Mixin JobFlags lambda = new JobFlags(Options.Topic.ONE_LAMBDA);

  @Override
  Job job() {
    return lambda.applyTo(Job.DEFAULT);
  }
}
