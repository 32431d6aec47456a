package dev.lariat.cli;

import dev.lariat.base.files.JsonObject;
import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SmoothedHingeLoss;
import dev.lariat.objective.loss.SquaredHingeLoss;
import dev.lariat.objective.loss.SquaredLoss;
import java.util.List;

/** The losses as the command line and {@code model.json} spell them. */
final class Losses {
  static final List<String> NAMES =
      List.of(
          "squared", "logistic", "squared-hinge", "hinge", "smoothed-hinge", "huber", "poisson");

  private Losses() {}

  static Loss named(String name, double huberDelta, double smoothing) {
    return switch (name) {
      case "squared" -> new SquaredLoss();
      case "logistic" -> new LogisticLoss();
      case "squared-hinge" -> new SquaredHingeLoss();
      case "hinge" -> new HingeLoss();
      case "smoothed-hinge" -> new SmoothedHingeLoss(smoothing);
      case "huber" -> new HuberLoss(huberDelta);
      case "poisson" -> new PoissonLoss();
      default -> throw new IllegalArgumentException(name);
    };
  }

  static JsonObject fields(Loss loss) {
    JsonObject fields = new JsonObject().put("loss", loss.name());
    if (loss instanceof HuberLoss huber) {
      fields.put("huberDelta", huber.delta());
    }
    if (loss instanceof SmoothedHingeLoss hinge) {
      fields.put("smoothing", hinge.smoothing());
    }
    return fields;
  }

  /** The loss of a model file. */
  static Loss of(JsonObject model) {
    String name = model.text("loss");
    JsonObject settings = model.object("settings");
    double delta = name.equals("huber") ? settings.number("huberDelta") : 1;
    double smoothing = name.equals("smoothed-hinge") ? settings.number("smoothing") : 1;
    if (!NAMES.contains(name) || !(delta > 0 && smoothing > 0)) {
      throw model.damaged("its loss is not one that Lariat knows");
    }
    return named(name, delta, smoothing);
  }
}
