package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.solve.common.Method.Outline;

/** What several methods ask of a problem. Each refusal names what would work. */
final class Requirements {
  private Requirements() {}

  static void differentiable(String method, Outline outline) {
    require(
        !(outline.loss() instanceof HingeLoss),
        "--method "
            + method
            + " needs a loss with a gradient, and the hinge has none: use --method auto, sdca or"
            + " apcg, or --loss smoothed-hinge or squared-hinge");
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
