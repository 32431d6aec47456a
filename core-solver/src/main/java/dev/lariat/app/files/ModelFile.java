package dev.lariat.app.files;

import dev.lariat.base.files.Failures;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Solution;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * {@code model.json}, and {@code path.json}, which has the same fields for a whole path. The fields
 * are listed in {@code docs/files.md}.
 */
public final class ModelFile {
  public static final String NAME = "model.json";
  public static final String PATH_NAME = "path.json";
  public static final int FORMAT_VERSION = 1;

  /** The field that marks the files of a model whose classes were fitted together. */
  private static final String JOINT = "multinomialVersion";

  private static final int JOINT_VERSION = 1;

  private ModelFile() {}

  /** The fields that a file begins with. The caller adds the data's sizes and the settings. */
  public static JsonObject of(String loss, Solution solution) {
    return new JsonObject()
        .put("formatVersion", FORMAT_VERSION)
        .put("loss", loss)
        .put("lambda", solution.lambda())
        .put("intercept", solution.intercept())
        .putPresent("intercepts", solution.intercepts().size() > 1 ? solution.intercepts() : null)
        .put("objective", solution.objective())
        .put("gap", solution.gap())
        .put("relativeGap", solution.relativeGap())
        .putPresent(
            "stationarity", Double.isNaN(solution.stationarity()) ? null : solution.stationarity())
        .put("converged", solution.converged())
        .put("ending", spell(solution.ending()))
        .put("rounds", solution.rounds())
        .put("scans", solution.scans())
        .put("nonzeros", solution.nonzeros());
  }

  /** Marks the fields of a multinomial model, or of one class's part of it. */
  public static JsonObject joint(JsonObject fields) {
    return fields.put(JOINT, JOINT_VERSION);
  }

  public static boolean isJoint(JsonObject fields) {
    return fields.has(JOINT);
  }

  /** The release that is running. */
  public static String lariatVersion() {
    return Objects.requireNonNullElse(
        ModelFile.class.getPackage().getImplementationVersion(), "unreleased");
  }

  /** The value of the field {@code seconds}. */
  public static JsonObject seconds(double read, double solve, double total) {
    return new JsonObject()
        .put("read", TraceFile.toMicroseconds(read))
        .put("solve", TraceFile.toMicroseconds(solve))
        .put("total", TraceFile.toMicroseconds(total));
  }

  public static JsonObject read(Storage storage, String path) {
    JsonObject fields = Json.read(storage, path);
    Failures.requireKnownVersion(path, fields.count("formatVersion"), FORMAT_VERSION);
    if (isJoint(fields)) {
      Failures.requireKnownVersion(path, fields.count(JOINT), JOINT_VERSION);
    }
    return fields;
  }

  /** The inverse of {@link #of}. What the file holds as null is NaN. */
  public static Solution solution(JsonObject fields) {
    for (Solution.Ending ending : Solution.Ending.values()) {
      if (spell(ending).equals(fields.text("ending"))) {
        return new Solution(
            fields.numberOrNaN("lambda"),
            fields.has("intercepts")
                ? fields.list("intercepts", Number.class).stream().map(Number::doubleValue).toList()
                : List.of(fields.numberOrNaN("intercept")),
            fields.numberOrNaN("objective"),
            fields.numberOrNaN("gap"),
            fields.count("nonzeros"),
            fields.count("rounds"),
            fields.count("scans"),
            ending,
            fields.numberOrNaN("stationarity"),
            Optional.empty());
      }
    }
    throw fields.damaged("the field \"ending\" has an unknown value");
  }

  public static String spell(Solution.Ending ending) {
    return ending.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
