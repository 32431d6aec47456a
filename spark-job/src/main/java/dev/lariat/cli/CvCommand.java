package dev.lariat.cli;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code lariat cv}. */
@Command(
    customSynopsis = "lariat cv INPUT --output DIR [--folds N] [options]",
    description =
        "Chooses lambda by cross-validation, and leaves the model that all rows give there.",
    footer = {
      "",
      "Examples:",
      "  lariat cv train.svm --loss logistic --output model",
      "  lariat cv houses.csv --label price --standardize --choose one-standard-error -o model",
      "  lariat cv mon.svm --validation tue.svm --loss logistic --lambda-min-ratio auto -o model",
      "  lariat report model"
    })
final class CvCommand extends SolvingCommand {
  @Mixin JobFlags choice = new JobFlags(Options.Topic.CHOICE);
  @Mixin JobFlags grid = new JobFlags(Options.Topic.GRID);

  @Override
  Job job() {
    return grid.applyTo(choice.applyTo(Job.DEFAULT.as(Job.Command.CV)));
  }
}
