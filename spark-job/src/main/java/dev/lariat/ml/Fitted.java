package dev.lariat.ml;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.StageFile;
import dev.lariat.app.model.LinearModel;
import dev.lariat.app.model.Model;
import dev.lariat.app.model.SeenFeatures;
import dev.lariat.app.model.TableColumns;
import dev.lariat.base.BadInputException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.Losses;
import dev.lariat.solve.common.Solution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/**
 * A model over vectors, whose positions are its features' ids: what both Spark models consist of.
 * Its fields are those of {@link StageFile}.
 */
final class Fitted implements Serializable {
  /** For a model with an output per class: how many classes the labels have, seen or not. */
  static final String NUM_CLASSES = "numClasses";

  /** And the class of each output, unless that is its own position. */
  static final String OUTPUT_CLASSES = "outputClasses";

  private static final long serialVersionUID = 2;

  final Model model;
  final int width;

  /** By class, or of the one output. A class that no row had has −∞. */
  private final double[] intercepts;

  private final int[] classOfOutput;

  Fitted(Model model) {
    this.model = model;
    JsonObject fields = model.fields();
    int outputs = model.outputs().size();
    long length = fields.count(StageFile.WIDTH);
    long classes = outputs > 1 && fields.has(NUM_CLASSES) ? fields.count(NUM_CLASSES) : outputs;
    LongStream places =
        fields.has(OUTPUT_CLASSES)
            ? fields.list(OUTPUT_CLASSES, Long.class).stream().mapToLong(k -> k)
            : LongStream.range(0, outputs);
    this.classOfOutput =
        places.filter(k -> k >= 0 && k < classes).distinct().mapToInt(k -> (int) k).toArray();
    if (length != (int) length
        || classes > Classes.MOST
        || classOfOutput.length != outputs
        || strangers(model, length).findAny().isPresent()) {
      throw fields.damaged("its coefficients do not match its sizes");
    }
    this.width = (int) length;
    this.intercepts = new double[(int) classes];
    Arrays.fill(intercepts, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < outputs; k++) {
      // JSON has no infinity, so the largest number stands for it.
      double intercept = model.outputs().get(k).intercept();
      intercepts[classOfOutput[k]] =
          Math.abs(intercept) == Double.MAX_VALUE ? 2 * intercept : intercept;
    }
  }

  /** Gives a model, whose ids are positions, the fields of a stage's. */
  static Fitted of(Model model, int width, String featuresCol, String labelCol, JsonObject more) {
    JsonObject fields =
        model
            .fields()
            .without(SeenFeatures.FIELD, "crossValidation")
            .put("formatVersion", StageFile.FORMAT_VERSION)
            .put(StageFile.WIDTH, width)
            .put(TableColumns.FIELD, StageFile.table(featuresCol, labelCol))
            .putAll(more);
    return new Fitted(new Model(model.origin(), fields, model.loss(), model.outputs()));
  }

  /** A model without coefficients: of one intercept, or a multinomial of several. */
  static Model constant(List<String> classes, double... intercepts) {
    String loss =
        intercepts.length > 1 ? "multinomial" : classes.isEmpty() ? "squared" : "logistic";
    JsonObject fields =
        ModelFile.of(loss, new Solution(0, 0, 0, 0, 0, 0, 0, Solution.Ending.CONVERGED))
            .putPresent("classes", classes.isEmpty() ? null : classes)
            .put("settings", new JsonObject())
            .put("usesOffsets", false);
    List<LinearModel> outputs =
        Arrays.stream(intercepts)
            .mapToObj(
                b ->
                    new LinearModel(
                        fields.without().put("intercept", b), Coefficients.NONE, List.of()))
            .toList();
    JsonObject whole =
        outputs.size() > 1 ? fields.put("multiclass", "multinomial") : outputs.get(0).fields();
    return new Model("the initial model", whole, Losses.of(whole), outputs);
  }

  /** The model's features that are no position in a vector of this length. */
  static LongStream strangers(Model model, long width) {
    return model.outputs().stream()
        .flatMapToLong(one -> Arrays.stream(one.coefficients().ids()))
        .filter(id -> id < 0 || id >= width);
  }

  boolean byClass() {
    return model.outputs().size() > 1;
  }

  double[] intercepts() {
    return intercepts.clone();
  }

  Vector coefficients() {
    Coefficients nonzeros = model.outputs().get(0).coefficients();
    return new SparseVector(width, positions(nonzeros).toArray(), nonzeros.values().clone())
        .compressed();
  }

  /** A row per class, or one row. */
  Matrix coefficientMatrix() {
    Coefficients[] rows = new Coefficients[intercepts.length];
    Arrays.fill(rows, Coefficients.NONE);
    for (int k = 0; k < classOfOutput.length; k++) {
      rows[classOfOutput[k]] = model.outputs().get(k).coefficients();
    }
    int[] starts =
        IntStream.rangeClosed(0, rows.length).map(k -> k == 0 ? 0 : rows[k - 1].size()).toArray();
    Arrays.parallelPrefix(starts, Math::addExact);
    return new SparseMatrix(
        rows.length,
        width,
        starts,
        Arrays.stream(rows).flatMapToInt(Fitted::positions).toArray(),
        Arrays.stream(rows).flatMapToDouble(row -> Arrays.stream(row.values())).toArray(),
        true);
  }

  /** a·x + b by class, in time that follows the row's entries if it is sparse, else the model's. */
  double[] scores(Vector features) {
    requireWidth(features, width);
    double[] scores = intercepts.clone();
    for (int output = 0; output < classOfOutput.length; output++) {
      Coefficients nonzeros = model.outputs().get(output).coefficients();
      double sum = 0;
      if (features instanceof SparseVector sparse) {
        for (int k = 0; k < sparse.indices().length; k++) {
          sum += sparse.values()[k] * nonzeros.get(sparse.indices()[k], 0);
        }
      } else {
        double[] dense = features.toArray();
        for (int k = 0; k < nonzeros.size(); k++) {
          sum += dense[(int) nonzeros.ids()[k]] * nonzeros.values()[k];
        }
      }
      scores[classOfOutput[output]] += sum;
    }
    return scores;
  }

  static void requireWidth(Vector features, int width) {
    if (features.size() != width) {
      throw new BadInputException(
          "the model has " + width + " features, but a row has " + features.size());
    }
  }

  /** The same with one more feature at the end, whose coefficient is 1. */
  Fitted withOffset() {
    Coefficients offset = new Coefficients(new long[] {width}, new double[] {1});
    List<LinearModel> outputs =
        model.outputs().stream()
            .map(
                one ->
                    new LinearModel(
                        one.fields(),
                        Coefficients.join(List.of(one.coefficients(), offset)),
                        List.of()))
            .toList();
    JsonObject fields = model.fields().without().put(StageFile.WIDTH, width + 1L);
    return new Fitted(new Model(model.origin(), fields, model.loss(), outputs));
  }

  /** Such as "3 of 8 features". */
  String describe() {
    long used =
        model.outputs().stream()
            .flatMapToInt(one -> positions(one.coefficients()))
            .distinct()
            .count();
    return used + " of " + width + " features";
  }

  private static IntStream positions(Coefficients nonzeros) {
    return Arrays.stream(nonzeros.ids()).mapToInt(Math::toIntExact);
  }
}
