package dev.lariat.data.synthetic;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.store.Versions;
import java.io.IOException;
import java.util.List;

/** A recipe as a small JSON file. */
public final class RecipeFile {
  private static final int VERSION = 1;

  private RecipeFile() {}

  /** Reads a file, or the only file of a folder. */
  public static LassoRecipe read(Storage storage, String path) {
    String file = onlyFile(storage, path);
    JsonObject json = Json.read(storage, file);
    Versions.require(json, "lariatRecipe", VERSION, file);
    if (!json.text("kind").equals("lasso")) {
      throw json.damaged("the only kind of recipe is \"lasso\"");
    }
    try {
      return new LassoRecipe(
          narrow(json.count("rows")),
          json.count("columns"),
          narrow(json.count("columnEntries")),
          json.count("support"),
          json.count("seed"),
          json.number("closeness"));
    } catch (WrongCallException impossible) {
      throw json.damaged(String.valueOf(impossible.getMessage()).replace("--", ""));
    }
  }

  static void write(Storage storage, String file, LassoRecipe recipe) {
    Json.write(
        storage,
        file,
        new JsonObject()
            .put("lariatRecipe", VERSION)
            .put("kind", "lasso")
            .put("rows", recipe.rows())
            .put("columns", recipe.columns())
            .put("columnEntries", recipe.columnEntries())
            .put("support", recipe.support())
            .put("seed", recipe.seed())
            .put("closeness", recipe.closeness()));
  }

  /** A count as an int; one out of range becomes one that the recipe refuses. */
  public static int narrow(long count) {
    return (int) Math.max(0, Math.min(count, Integer.MAX_VALUE));
  }

  private static String onlyFile(Storage storage, String path) {
    try {
      Storage.Entry found = storage.status(path).orElse(null);
      if (found != null && !found.folder()) {
        return path;
      }
      List<Storage.Entry> files =
          (found == null ? storage.glob(path) : storage.list(path))
              .stream().filter(entry -> !entry.name().matches("[._].*")).toList();
      if (files.size() > 1) {
        throw BadInputException.in(
            path,
            "a recipe must be the only input, but this names "
                + files.size()
                + " files; give the recipe itself");
      }
      return files.isEmpty() ? path : files.get(0).path();
    } catch (IOException failure) {
      throw Failures.reading(path, failure);
    }
  }
}
