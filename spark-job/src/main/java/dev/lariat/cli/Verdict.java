package dev.lariat.cli;

import dev.lariat.solve.common.Solution;

/** Says in plain words how a solve ended, and what to do if it stopped short. */
final class Verdict {
  private Verdict() {}

  static String of(Solution solution) {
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

  static String reason(Solution.Ending ending) {
    return switch (ending) {
      case OUT_OF_ROUNDS -> "stopped at --max-rounds, before the tolerance was met";
      case OUT_OF_TIME -> "stopped at --max-seconds, before the tolerance was met";
      case STALLED -> "stopped because the rounds made no more progress";
      case INTERRUPTED -> "stopped by a signal, before the tolerance was met";
      case CONVERGED -> "the tolerance was met";
    };
  }

  static String advice(Solution.Ending ending, SolvingCommand command) {
    if (ending == Solution.Ending.STALLED) {
      boolean auto = command.methods.name.equals("auto");
      return "If the gap is small enough for you, raise --tolerance. Otherwise try "
          + (command.methods.regularization == null ? "" : "a smaller --regularize, ")
          + (command.problem.standardize ? "" : "--standardize, ")
          + ("a larger lambda or " + (auto ? "a larger --gather-limit." : "--method auto."));
    }
    if (command.solving.checkpoint != null) {
      return "To go on from the checkpoint, repeat the command with a higher limit and --overwrite.";
    }
    return command.single()
        ? "To go on, repeat the command with --warm-start "
            + command.output.path()
            + " --overwrite."
        : "Raise the limit or --tolerance, or end the path earlier with --lambda-min-ratio.";
  }
}
