package dev.lariat.cli;

import dev.lariat.app.files.LinearModel;
import dev.lariat.app.files.PathFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.base.ResourceException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.objective.loss.Losses;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The model in a folder, or for one-vs-rest the model of each class. It is read whole at once, so
 * that damage shows before any data is loaded and another run may replace the folder meanwhile.
 */
record ModelSet(String folder, JsonObject fields, List<LinearModel> models, boolean converged) {
  private static final int ATTEMPTS = 3;

  /**
   * Reads the model.
   *
   * @param point the position on a path, from 1; null for the folder's own model
   */
  static ModelSet read(Storage storage, String folder, @Nullable Integer point) {
    // A folder that is replaced between two of its files would give a mixture of two models.
    for (int attempt = 1; ; attempt++) {
      SavedModel saved = SavedModel.open(storage, folder);
      try {
        ModelSet set = read(saved, point);
        if (unchanged(saved)) {
          return set;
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

  List<String> classes() {
    return fields.list("classes", String.class);
  }

  /** A model's coefficients for other data: by name where both sides have names, else by id. */
  Coefficients matched(int model, FeatureNames names, boolean named) {
    return models
        .get(model)
        .coefficients(
            (id, name) ->
                !named || name.isEmpty() || name.equals(names.name(id))
                    ? id
                    : names.id(name).orElse(-1));
  }

  private static boolean unchanged(SavedModel saved) {
    return SavedModel.open(saved.storage(), saved.folder()).fields().equals(saved.fields());
  }

  private static ModelSet read(SavedModel saved, @Nullable Integer point) {
    boolean several = saved.kind() == SavedModel.Kind.ONE_VS_REST;
    int classes = saved.classes().size();
    boolean classifies = Losses.of(saved.fields()).classifies();
    if (several ? classes < 3 || !classifies : classes != (classifies ? 2 : 0)) {
      throw saved.fields().damaged("its classes do not fit its loss");
    }
    List<LinearModel> models = new ArrayList<>();
    boolean converged = true;
    for (SavedModel one : several ? saved.classModels() : List.of(saved)) {
      SavedModel chosen = choose(one, point);
      models.add(new LinearModel(chosen));
      converged &= chosen.fields().flag("converged");
    }
    return new ModelSet(saved.folder(), saved.fields(), models, converged);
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
