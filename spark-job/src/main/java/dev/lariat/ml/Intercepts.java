package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.app.model.LinearModel;
import dev.lariat.app.model.Model;
import dev.lariat.base.Text;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.penalty.Bounds;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;

/** MLlib's bounds and conventions for the intercepts, by output. The solver leaves them free. */
record Intercepts(double[] lower, double[] upper) {
  static Intercepts of(LariatParams stage, Job job, Classes outputs) {
    require(
        !StageJob.boundsIntercepts(stage) || (job.intercept() && !job.has(Options.MULTICLASS)),
        "the " + job.loss().name() + " loss takes no bounds on these intercepts");
    double[] lower =
        given(stage, stage.lowerBoundsOnIntercepts(), Double.NEGATIVE_INFINITY, outputs.count());
    double[] upper =
        given(stage, stage.upperBoundsOnIntercepts(), Double.POSITIVE_INFINITY, outputs.count());
    for (int k = 0; k < lower.length; k++) {
      require(
          lower[k] <= upper[k]
              && lower[k] < Double.POSITIVE_INFINITY
              && upper[k] > Double.NEGATIVE_INFINITY,
          "lowerBoundsOnIntercepts must not exceed upperBoundsOnIntercepts, and leave a finite value");
      if (Double.isFinite(lower[k]) && Arrays.binarySearch(outputs.seen(), k) < 0) {
        throw new WrongCallException(
            "no row has the class "
                + k
                + ", so its intercept is -Infinity: give it that lower bound");
      }
    }
    return new Intercepts(Vectors.pick(lower, outputs.seen()), Vectors.pick(upper, outputs.seen()));
  }

  /** Whether the model keeps the bounds, if need be after a shift that changes no probability. */
  boolean allow(Model model) {
    return model.loss().link() == Link.SOFTMAX
        ? leastShift(model) <= mostShift(model)
        : leastShift(model) <= 0 && mostShift(model) >= 0;
  }

  /** The bound that the only intercept has passed. */
  double passedBy(Model model) {
    return leastShift(model) > 0 ? lower[0] : upper[0];
  }

  /**
   * A model that was fitted with the bound as an offset, with the bound as its intercept. Its gap
   * includes that of the free fit, whose optimum may lie just within the bounds.
   */
  static Model fixed(Model model, double bound, Model free) {
    double gap = model.fields().numberOrNaN("gap") + free.fields().numberOrNaN("gap");
    JsonObject fields =
        likeFree(model.fields(), free)
            .put("intercept", bound)
            .put("gap", gap)
            .put("relativeGap", gap == 0 ? 0 : gap / model.fields().number("objective"))
            .put("converged", model.converged() && free.converged());
    return new Model(
        model.origin(),
        fields,
        model.loss(),
        List.of(new LinearModel(fields, model.outputs().get(0).coefficients(), List.of())));
  }

  /** The penalty in which a constant feature, free but for these bounds, is the intercepts. */
  PenaltyShape asFeature(PenaltyShape shape, long constant) {
    List<Bounds> bounds = new ArrayList<>();
    for (int k = 0; k < lower.length; k++) {
      Bounds own = shape.boundsOf(k);
      bounds.add(
          new Bounds(own.lower().with(constant, lower[k]), own.upper().with(constant, upper[k])));
    }
    return shape.withFactors(shape.factors().with(constant, 0)).withBounds(bounds);
  }

  /** A model of that penalty, with the constant's coefficients as its intercepts. */
  static Model fromFeature(Model model, long constant, Model free) {
    List<LinearModel> outputs = new ArrayList<>();
    for (LinearModel one : model.outputs()) {
      Coefficients all = one.coefficients();
      long[] ids = SortedIds.without(all.ids(), new long[] {constant});
      JsonObject fields = likeFree(one.fields(), free).put("intercept", all.get(constant, 0));
      outputs.add(new LinearModel(fields, new Coefficients(ids, all.at(ids)), List.of()));
    }
    return new Model(model.origin(), likeFree(model.fields(), free), model.loss(), outputs);
  }

  /**
   * Adding one number to all classes' scores changes no probability. As in MLlib, the intercepts
   * sum to 0 as far as their bounds allow, and without a penalty each feature's coefficients do.
   */
  Model centred(Model model, Job job) {
    double mean =
        model.outputs().stream().mapToDouble(LinearModel::intercept).average().orElseThrow();
    double shift = Math.max(leastShift(model), Math.min(mostShift(model), -mean));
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
        .forEach(one -> Vectors.add(means, 1.0 / lower.length, one.coefficients().at(ids)));
    List<LinearModel> outputs = new ArrayList<>();
    for (int k = 0; k < lower.length; k++) {
      LinearModel one = model.outputs().get(k);
      double[] values = Vectors.plus(one.coefficients().at(ids), -1, means);
      Coefficients kept = free ? new Coefficients(ids, values).withoutZeros() : one.coefficients();
      double intercept = Math.max(lower[k], Math.min(upper[k], one.intercept() + shift));
      JsonObject fields =
          one.fields().without().put("intercept", intercept).put("nonzeros", kept.size());
      outputs.add(new LinearModel(fields, kept, List.of()));
    }
    long nonzeros = outputs.stream().mapToLong(one -> one.coefficients().size()).sum();
    return new Model(
        model.origin(), model.fields().without().put("nonzeros", nonzeros), model.loss(), outputs);
  }

  private double leastShift(Model model) {
    return distances(lower, model).max().orElseThrow();
  }

  private double mostShift(Model model) {
    return distances(upper, model).min().orElseThrow();
  }

  private static DoubleStream distances(double[] bounds, Model model) {
    return IntStream.range(0, bounds.length)
        .mapToDouble(k -> bounds[k] - model.outputs().get(k).intercept());
  }

  /** The fields of a second fit, with the job and the data as the user gave them. */
  private static JsonObject likeFree(JsonObject fields, Model free) {
    JsonObject copy = fields.without();
    List.of("settings", "usesOffsets", "columns", "entries")
        .forEach(name -> copy.put(name, free.fields().get(name)));
    return copy;
  }

  private static double[] given(LariatParams stage, Param<Vector> param, double none, int count) {
    double[] bounds =
        stage.isSet(param)
            ? stage.getOrDefault(param).toArray()
            : DoubleStream.generate(() -> none).limit(count).toArray();
    require(bounds.length == count, param.name() + " needs " + Text.count(count, "number"));
    return bounds;
  }
}
