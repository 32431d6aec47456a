package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.job.Job;
import dev.lariat.app.model.LinearModel;
import dev.lariat.app.model.Model;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import java.util.ArrayList;
import java.util.List;

/** MLlib's conventions for intercepts, which the solver leaves free. */
final class Intercepts {
  private Intercepts() {}

  /** The bound that the one intercept has passed, or NaN. */
  static double violatedBound(Model model, LariatParams stage) {
    if (!StageJob.boundsIntercepts(stage)) {
      return Double.NaN;
    }
    require(
        model.outputs().size() == 1 && !model.loss().survival(),
        "the " + model.loss().name() + " loss takes no bounds on these intercepts");
    double lower = lower(stage, 1)[0];
    double upper = upper(stage, 1)[0];
    require(lower <= upper, "lowerBoundsOnIntercepts must not exceed upperBoundsOnIntercepts");
    double intercept = model.outputs().get(0).intercept();
    return intercept < lower ? lower : intercept > upper ? upper : Double.NaN;
  }

  /**
   * A model that was fitted with the bound as an offset, with the bound as its intercept. Its gap
   * includes that of the free fit, whose optimum may lie just within the bounds.
   */
  static Model fixed(Model model, double bound, Model free) {
    double gap = model.fields().numberOrNaN("gap") + free.fields().numberOrNaN("gap");
    JsonObject fields =
        model
            .fields()
            .without()
            .put("intercept", bound)
            .put("gap", gap)
            .put("relativeGap", gap == 0 ? 0 : gap / model.fields().number("objective"))
            .put("converged", model.converged() && free.converged())
            .put("usesOffsets", free.fields().flag("usesOffsets"));
    return new Model(
        model.origin(),
        fields,
        model.loss(),
        List.of(new LinearModel(fields, model.outputs().get(0).coefficients(), List.of())));
  }

  /**
   * Adding one number to all classes' scores changes no probability. As in MLlib, the intercepts
   * sum to 0 as far as their bounds allow, and without a penalty each feature's coefficients do.
   */
  static Model centred(Model model, LariatParams stage, Job job, JsonObject classes) {
    List<Long> places = classes.list(Fitted.OUTPUT_CLASSES, Long.class);
    double[] lower = lower(stage, (int) classes.count(Fitted.NUM_CLASSES));
    double[] upper = upper(stage, lower.length);
    double least = Double.NEGATIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    for (int k = 0; k < places.size(); k++) {
      least = Math.max(least, lower[places.get(k).intValue()] - model.outputs().get(k).intercept());
      most = Math.min(most, upper[places.get(k).intValue()] - model.outputs().get(k).intercept());
    }
    require(
        least <= most,
        "the bounds on a multinomial's intercepts exclude the free optimum, and Lariat cannot fit under them: widen them");
    double shift =
        Math.max(
            least,
            Math.min(
                most,
                -model.outputs().stream()
                    .mapToDouble(LinearModel::intercept)
                    .average()
                    .orElseThrow()));
    boolean free = job.unpenalised() && !job.perFeature().hasBounds();
    long[] ids =
        free
            ? model.outputs().stream()
                .map(one -> one.coefficients().ids())
                .reduce(new long[0], SortedIds::union)
            : new long[0];
    double[] means = new double[ids.length];
    model
        .outputs()
        .forEach(one -> Vectors.add(means, 1.0 / places.size(), one.coefficients().at(ids)));
    List<LinearModel> outputs = new ArrayList<>();
    for (LinearModel one : model.outputs()) {
      double[] values = one.coefficients().at(ids);
      Vectors.add(values, -1, means);
      Coefficients kept = free ? new Coefficients(ids, values).withoutZeros() : one.coefficients();
      outputs.add(
          new LinearModel(
              one.fields()
                  .without()
                  .put("intercept", one.intercept() + shift)
                  .put("nonzeros", kept.size()),
              kept,
              List.of()));
    }
    long nonzeros = outputs.stream().mapToLong(one -> one.coefficients().size()).sum();
    return new Model(
        model.origin(), model.fields().without().put("nonzeros", nonzeros), model.loss(), outputs);
  }

  private static double[] lower(LariatParams stage, int count) {
    return StageJob.bounds(stage, stage.lowerBoundsOnIntercepts(), Double.NEGATIVE_INFINITY, count);
  }

  private static double[] upper(LariatParams stage, int count) {
    return StageJob.bounds(stage, stage.upperBoundsOnIntercepts(), Double.POSITIVE_INFINITY, count);
  }
}
