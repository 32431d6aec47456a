package dev.lariat.app.files;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.Replacement;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Solution;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A folder that {@code fit}, {@code path} or {@code cv} wrote, one of the models inside it, or a
 * Spark stage's.
 *
 * @param fields those of {@code model.json}, or of {@code path.json} for a path
 * @param shift what turns a feature in the files into its id: 1 for a stage, else 0
 */
public record SavedModel(Storage storage, String folder, Kind kind, JsonObject fields, int shift) {
  /** What the folder holds. */
  public enum Kind {
    /** One model. */
    FIT,
    /** A model for each λ, and none that was chosen. */
    PATH,
    /** The chosen model, the path and the scores. */
    CV,
    /**
     * A folder for each class, each of one of the other kinds. A multinomial model has this too.
     */
    ONE_VS_REST
  }

  public static SavedModel open(Storage storage, String folder) {
    try {
      if (storage.status(folder).isEmpty()) {
        Replacement.restore(storage, folder);
      }
      Storage.Entry entry =
          storage.status(folder).orElseThrow(() -> BadInputException.in(folder, "no such folder"));
      if (!entry.folder()) {
        throw BadInputException.in(folder, "it is a file; name the folder that holds model.json");
      }
      String base = Replacement.trim(folder);
      for (String name : List.of(ModelFile.NAME, ModelFile.PATH_NAME)) {
        if (storage.status(base + "/" + name).isPresent()) {
          JsonObject fields = ModelFile.read(storage, base + "/" + name);
          return new SavedModel(storage, base, kindOf(name, fields), fields, 0);
        }
      }
      if (storage.status(base + "/" + StageFile.NAME).isPresent()) {
        JsonObject fields = StageFile.read(storage, base);
        return new SavedModel(storage, base, kindOf(StageFile.NAME, fields), fields, 1);
      }
      throw BadInputException.in(folder, "this folder holds no model: it has no model.json");
    } catch (IOException failure) {
      throw Failures.reading(folder, failure);
    }
  }

  /** The folder of the one-vs-rest model of the class at a position from 0. */
  public static String folderOfClass(int position) {
    return "classes/" + (position + 1);
  }

  /** For one-vs-rest, the sums over the classes; for a path, its last model. */
  public Solution solution() {
    return ModelFile.solution(fields);
  }

  /**
   * The labels' spellings: none for a regression, else that of −1 first, or all for one-vs-rest.
   */
  public List<String> classes() {
    return fields.list("classes", String.class);
  }

  /** Streams the coefficients of a {@code FIT} or a {@code CV}. */
  public void coefficients(Consumer<CoefficientsFile.Line> visitor) {
    String path = folder + "/" + CoefficientsFile.NAME;
    long found =
        CoefficientsFile.read(
            storage,
            path,
            line ->
                visitor.accept(
                    new CoefficientsFile.Line(line.feature() + shift, line.name(), line.value())));
    if (found != fields.count("nonzeros")) {
      throw BadInputException.in(
          path,
          "the file is damaged: it has "
              + found
              + " coefficients, but model.json counts "
              + fields.count("nonzeros"));
    }
  }

  /** Streams the trace. A model inside a path has none of its own. */
  public void trace(Consumer<Progress> visitor) {
    StageFile.trace(fields).forEach(visitor);
    if (holds(TraceFile.NAME)) {
      TraceFile.read(storage, folder + "/" + TraceFile.NAME, visitor);
    }
  }

  /** The lines of {@code path.csv}; none unless this is a {@code PATH} or a {@code CV}. */
  public List<PathFile.Line> path() {
    return kind == Kind.PATH || kind == Kind.CV
        ? PathFile.read(storage, folder + "/" + PathFile.NAME)
        : List.of();
  }

  /** The lines of {@code cv.csv}; none unless this is a {@code CV}. */
  public List<CvFile.Line> crossValidation() {
    return kind == Kind.CV ? CvFile.read(storage, folder + "/" + CvFile.NAME) : List.of();
  }

  /** The model at a position on the path, from 0. */
  public SavedModel modelAt(int position) {
    return open(storage, folder + "/" + PathFile.folderOf(position));
  }

  /** The models of a {@code ONE_VS_REST}, in the order of {@link #classes}. */
  public List<SavedModel> classModels() {
    List<SavedModel> models = new ArrayList<>();
    for (int k = 0; kind == Kind.ONE_VS_REST && k < classes().size(); k++) {
      SavedModel one = open(storage, folder + "/" + folderOfClass(k));
      models.add(new SavedModel(storage, one.folder, one.kind, one.fields, shift));
    }
    return models;
  }

  private boolean holds(String name) {
    try {
      return storage.status(folder + "/" + name).isPresent();
    } catch (IOException failure) {
      throw Failures.reading(folder, failure);
    }
  }

  private static Kind kindOf(String name, JsonObject fields) {
    if (fields.has("multiclass")) {
      return Kind.ONE_VS_REST;
    }
    if (name.equals(ModelFile.PATH_NAME)) {
      return Kind.PATH;
    }
    return fields.has("crossValidation") ? Kind.CV : Kind.FIT;
  }
}
