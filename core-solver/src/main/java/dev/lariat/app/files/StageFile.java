package dev.lariat.app.files;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Progress;
import java.io.IOException;
import java.util.List;

/**
 * {@code fit.json}, which a Spark stage writes in the place of {@code model.json}. It has the same
 * fields, with the vectors' length and the trace. Beside it, features are positions in a vector,
 * which count from 0; a reader adds 1 to get their ids.
 */
public final class StageFile {
  public static final String NAME = "fit.json";
  public static final String WIDTH = "numFeatures";
  public static final String TRACE = "trace";

  /** Version 1 held least squares or two logistic classes, and few of the fields. */
  public static final int FORMAT_VERSION = 2;

  private StageFile() {}

  /** Reads the file, and adds the fields that the first release kept only in Spark's metadata. */
  static JsonObject read(Storage storage, String folder) throws IOException {
    JsonObject fit = Json.read(storage, folder + "/" + NAME);
    Failures.requireKnownVersion(folder + "/" + NAME, fit.count("formatVersion"), FORMAT_VERSION);
    if (fit.has("loss")) {
      return fit;
    }
    JsonObject metadata = metadata(storage, folder + "/metadata");
    JsonObject params =
        new JsonObject()
            .putAll(metadata.object("defaultParamMap"))
            .putAll(metadata.object("paramMap"));
    boolean classifies = metadata.text("class").endsWith("ClassificationModel");
    return fit.put("loss", classifies ? "logistic" : "squared")
        .putPresent("classes", classifies ? List.of("0", "1") : null)
        .put("lambda", params.number("regParam"))
        .put("ending", fit.flag("converged") ? "converged" : "out-of-rounds")
        .put("rounds", fit.list(TRACE, JsonObject.class).size())
        .put("scans", 0)
        .put("settings", params)
        .put("usesOffsets", false)
        .put("table", table(params.text("featuresCol"), params.text("labelCol")));
  }

  /** The field {@code table} of a stage's model, with which {@code predict} reads Parquet. */
  public static List<JsonObject> table(String features, String label) {
    return List.of(
        new JsonObject().put("name", features).put("kind", "vector").put("feature", 1),
        new JsonObject().put("name", label).put("kind", "label"));
  }

  public static JsonObject line(Progress round) {
    return new JsonObject()
        .put("round", round.round())
        .put("phase", round.phase())
        .put("seconds", round.seconds())
        .put("objective", round.objective())
        .put("gap", round.gap())
        .put("nonzeros", round.nonzeros());
  }

  /** The trace among the fields; none if they are not a stage's. */
  public static List<Progress> trace(JsonObject fields) {
    return fields.list(TRACE, JsonObject.class).stream()
        .map(
            line ->
                new Progress(
                    line.count("round"),
                    line.text("phase"),
                    line.number("seconds"),
                    fields.numberOrNaN("lambda"),
                    line.numberOrNaN("objective"),
                    line.numberOrNaN("gap"),
                    line.count("nonzeros"),
                    0,
                    0,
                    0,
                    0,
                    0))
        .toList();
  }

  private static JsonObject metadata(Storage storage, String folder) throws IOException {
    for (Storage.Entry part : storage.list(folder)) {
      if (part.name().startsWith("part-") && part.size() > 0) {
        return Json.read(storage, part.path());
      }
    }
    throw BadInputException.in(folder, "the folder is damaged: it lacks Spark's record");
  }
}
