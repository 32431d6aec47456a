package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.objective.loss.Loss;
import dev.lariat.solve.common.Method.Outline;

/** What several methods ask of a problem. Each refusal names what would work. */
final class Requirements {
  private Requirements() {}

  static void differentiable(String method, Outline outline) {
    outline.requirePlainPenalty();
    require(
        outline.loss() instanceof Loss,
        "--method "
            + method
            + " does not take --loss "
            + outline.loss().name()
            + ": use --method auto");
    require(
        outline.loss().differentiable(),
        "--method "
            + method
            + (" needs a loss with a gradient, and the "
                + outline.loss().name()
                + " loss has none:")
            + (outline.loss().hingeSmoothing().isEmpty()
                ? " use --method auto"
                : " use --method auto, sdca or apcg, or --loss smoothed-hinge or squared-hinge"));
  }

  static void lipschitzGradient(String method, Outline outline) {
    differentiable(method, outline);
    require(
        Double.isFinite(outline.loss().smoothness()),
        "--method "
            + method
            + " takes its step sizes from Lipschitz constants, and the "
            + outline.loss().name()
            + " loss has none: use --method auto or ccm");
  }

  static void noGroups(String method, Outline outline) {
    require(
        !outline.groups(),
        "--method "
            + method
            + " moves single coordinates, so it cannot take --groups: use --method auto"
            + (Double.isFinite(outline.loss().smoothness()) ? ", rcdc, ucdc or ista" : ""));
  }
}
