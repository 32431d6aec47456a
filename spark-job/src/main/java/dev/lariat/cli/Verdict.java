package dev.lariat.cli;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.MethodOptions;
import dev.lariat.app.job.Options;
import dev.lariat.base.Text;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Solution;

/** Says in plain words how a solve ended, and what to do if it stopped short. */
final class Verdict {
  private Verdict() {}

  static String of(Solution solution) {
    if (solution.separation().filter(Separation::complete).isPresent()) {
      return "No optimum: the classes are separated completely, and the loss falls towards 0 as the coefficients grow.";
    }
    if (solution.separation().isPresent() && solution.converged()) {
      return "No optimum: some rows are separated. "
          + (Double.isNaN(solution.gap())
              ? "The gradient has vanished."
              : "The model is at most "
                  + Text.bound(solution.gap())
                  + " above the infimum (relative gap "
                  + Text.bound(solution.relativeGap())
                  + ").");
    }
    if (!Double.isNaN(solution.stationarity())) {
      return (solution.converged() ? "Converged to a stationary point: " : "Not converged: ")
          + ("the optimality conditions hold to "
              + Text.bound(solution.stationarity())
              + " of lambda.")
          + " The penalty is not convex, so there is no gap.";
    }
    if (Double.isNaN(solution.gap()) && solution.lambda() > 0) {
      return solution.converged()
          ? "Converged: the refit's gradient has vanished, but no gap could prove it. Its features may separate the classes."
          : "Not converged, and the refit has no gap to say how far off the model is.";
    }
    if (Double.isNaN(solution.gap())) {
      return solution.converged()
          ? "Converged: the gradient has vanished. At lambda 0 there is no gap to prove it."
          : "Not converged, and at lambda 0 there is no gap to say how far off the model is.";
    }
    if (solution.gap() == 0 && solution.converged()) {
      return "Converged: the gap to the optimum is 0.";
    }
    return (solution.converged() ? "Converged: " : "Not converged: ")
        + ("at most " + Text.bound(solution.gap()) + " above the optimum")
        + (" (relative gap " + Text.bound(solution.relativeGap()) + ").");
  }

  static String advice(Solution.Ending ending, Job job, String output) {
    if (ending == Solution.Ending.STALLED) {
      boolean auto = job.get(MethodOptions.METHOD).equals("auto");
      return "If the gap is small enough for you, raise --tolerance. Otherwise try "
          + (!job.has(MethodOptions.REGULARIZE) ? "" : "a smaller --regularize, ")
          + (job.get(Options.STANDARDIZE) ? "" : "--standardize, ")
          + ("a larger lambda or " + (auto ? "a larger --gather-limit." : "--method auto."));
    }
    if (job.has(Options.CHECKPOINT)) {
      return "To go on from the checkpoint, repeat the command with a higher limit and --overwrite.";
    }
    return job.command() == Job.Command.FIT
        ? "To go on, repeat the command with --warm-start " + output + " --overwrite."
        : "Raise the limit or --tolerance, or end the path earlier with --lambda-min-ratio.";
  }
}
