package dev.lariat.data.store;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.JsonObject;

/** Checks the field that marks a file's kind and holds its format version. */
public final class Versions {
  private Versions() {}

  public static void require(JsonObject json, String field, int known, String file) {
    long version = json.count(field);
    if (version > known) {
      throw BadInputException.in(
          file,
          "it has format version %s, but this Lariat reads versions up to %s; use a newer Lariat"
              .formatted(version, known));
    }
    if (version < 1) {
      throw json.damaged("there is no format version " + version);
    }
  }
}
