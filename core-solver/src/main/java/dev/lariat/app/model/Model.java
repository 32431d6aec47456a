package dev.lariat.app.model;

import dev.lariat.app.files.ClassTable;
import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.PathFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.Text;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.Survival;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.Losses;
import dev.lariat.objective.loss.Metric;
import dev.lariat.objective.loss.Metrics;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A fitted model, whole in memory. Nobody may change its fields.
 *
 * @param origin its name in messages, such as its folder
 * @param fields those of {@code model.json}: the certificate, and how the model was made
 * @param outputs one, or with a score per class one for each
 */
public record Model(String origin, JsonObject fields, Family loss, List<LinearModel> outputs)
    implements Serializable {
  private static final int ATTEMPTS = 3;

  /**
   * Reads a folder at once, so that damage shows before any data is loaded, and another run may
   * replace the folder afterwards.
   *
   * @param point the position on a path, from 1; null for the folder's own model
   */
  public static Model read(Storage storage, String folder, @Nullable Integer point) {
    // A folder that is replaced between two of its files would give a mixture of two models.
    for (int attempt = 1; ; attempt++) {
      SavedModel saved = SavedModel.open(storage, folder);
      try {
        Model model = read(saved, point);
        if (unchanged(saved)) {
          return model;
        }
      } catch (RuntimeException failure) {
        if (unchanged(saved)) {
          throw failure;
        }
      }
      if (attempt == ATTEMPTS) {
        throw new ResourceException(folder + " keeps changing while it is read");
      }
    }
  }

  /**
   * Writes the files of a {@code fit}, without a trace.
   *
   * @param path gives the place of a file from its name in the folder
   * @param topName the name of the file of {@link #fields}, which is written last
   */
  public void write(Storage storage, UnaryOperator<String> path, String topName) {
    for (int k = 0; k < outputs.size(); k++) {
      String folder = outputs.size() == 1 ? "" : SavedModel.folderOfClass(k) + "/";
      outputs.get(k).write(storage, path.apply(folder + CoefficientsFile.NAME));
      if (outputs.size() > 1) {
        Json.write(
            storage, path.apply(folder + ModelFile.NAME), withoutPath(outputs.get(k).fields()));
      }
    }
    if (outputs.size() > 1) {
      ClassTable.write(
          storage, path, classes(), outputs.stream().anyMatch(one -> !one.names().isEmpty()));
    }
    Json.write(storage, path.apply(topName), withoutPath(fields));
  }

  /** The labels' spellings: none for a regression, and of two classes that of −1 first. */
  public List<String> classes() {
    return fields.list("classes", String.class);
  }

  public boolean converged() {
    return outputs.stream().allMatch(output -> output.fields().flag("converged"));
  }

  /** The same model with {@code by} added to every feature's id. */
  public Model shifted(long by) {
    List<LinearModel> moved = new ArrayList<>();
    for (LinearModel one : outputs) {
      long[] ids = Arrays.stream(one.coefficients().ids()).map(id -> id + by).toArray();
      moved.add(
          new LinearModel(
              one.fields(), new Coefficients(ids, one.coefficients().values()), one.names()));
    }
    return new Model(origin, fields, loss, moved);
  }

  /** a·x + b + offset, by output and row. */
  public double[][] scores(RowBlock rows) {
    double[][] scores = new double[outputs.size()][];
    for (int k = 0; k < scores.length; k++) {
      scores[k] =
          new Scorer(outputs.get(k).coefficients())
              .ofRows(rows.rows(), rows.starts(), rows.ids(), rows.values());
      complete(scores[k], k, rows.labels());
    }
    return scores;
  }

  /** The same for loaded columns, whose features are matched by name where both have names. */
  public double[][] scores(Dataset data) {
    double[][] scores = new double[outputs.size()][];
    for (int k = 0; k < scores.length; k++) {
      scores[k] =
          new Scorer(outputs.get(k).matched(data.names().isEmpty() ? null : data.names()))
              .ofColumns(data.partitions());
      complete(scores[k], k, data.labels());
    }
    return scores;
  }

  /** Measures the {@link #scores} of rows against those of their labels that it can predict. */
  public Evaluation evaluate(RowLabels labels, double[][] scores) {
    Labelled known = Labelled.against(loss, classes(), labels);
    return lacksSurvival(labels.survival())
        ? new Evaluation(List.of(), List.of(), 0, known.usable() + known.strangers())
        : Evaluation.of(metrics(loss, outputs.size()), known, scores);
  }

  /**
   * Whether the training rows had events or strata that these lack, so that no metric would fit.
   */
  private boolean lacksSurvival(Survival survival) {
    return loss.survival()
        && ((fields.flag("usesEvents") && survival.events() == null)
            || (fields.flag("usesStrata") && survival.strata() == null));
  }

  /** The metrics of a model with so many outputs. One-vs-rest has only the accuracy. */
  public static List<Metric> metrics(Family loss, int outputs) {
    return outputs > 1 && loss.labels() == Labels.TWO_CLASSES
        ? List.of(Metrics.ACCURACY)
        : loss.metrics();
  }

  private void complete(double[] products, int output, RowLabels labels) {
    double intercept = outputs.get(output).intercept();
    double[] offsets = labels.offsets();
    for (int row = 0; row < products.length; row++) {
      products[row] += intercept + (offsets == null ? 0 : offsets[row]);
    }
  }

  /** A reader would take the field for the sign of a path beside the model. */
  private static JsonObject withoutPath(JsonObject fields) {
    return fields.without("crossValidation");
  }

  private static boolean unchanged(SavedModel saved) {
    return SavedModel.open(saved.storage(), saved.folder()).fields().equals(saved.fields());
  }

  private static Model read(SavedModel saved, @Nullable Integer point) {
    boolean several = saved.kind() == SavedModel.Kind.ONE_VS_REST;
    int classes = saved.classes().size();
    Family loss = Losses.of(saved.fields());
    boolean joint = loss.labels() == Labels.CLASSES;
    if (joint && !several) {
      throw BadInputException.in(
          saved.folder(),
          "this is one class's part of a multinomial model: name the folder that holds classes/");
    }
    if (several
        ? classes < (joint ? 2 : 3) || !loss.classifies()
        : classes != (loss.classifies() ? 2 : 0)) {
      throw saved.fields().damaged("its classes do not fit its loss");
    }
    List<LinearModel> outputs = new ArrayList<>();
    for (SavedModel one : several ? saved.classModels() : List.of(saved)) {
      outputs.add(LinearModel.read(choose(one, point)));
    }
    return new Model(
        saved.folder(), several ? saved.fields() : outputs.get(0).fields(), loss, outputs);
  }

  private static SavedModel choose(SavedModel saved, @Nullable Integer point) {
    if (point == null && saved.kind() != SavedModel.Kind.PATH) {
      return saved;
    }
    int points = saved.path().size();
    WrongCallException.require(points > 0, "--point needs the folder of a path or a cv");
    if (point == null) {
      throw new WrongCallException(
          (saved.folder() + " holds a path of " + Text.count(points, "model") + ", not one model")
              + ("\nName one, such as " + saved.folder() + "/" + PathFile.folderOf(points - 1))
              + (" (for predict also --point " + points + "), or let lariat cv choose."));
    }
    WrongCallException.require(
        point >= 1 && point <= points, "--point must be from 1 to " + points + " on this path");
    return saved.modelAt(point - 1);
  }
}
