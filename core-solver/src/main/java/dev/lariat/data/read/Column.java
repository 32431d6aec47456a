package dev.lariat.data.read;

import java.io.Serializable;
import java.util.List;

/**
 * One column of a table and what became of it. A model keeps its table's columns, in order, so that
 * new rows get the same features.
 *
 * @param name empty where the table has no header
 * @param firstId the id of the column's first feature, and 0 where it has none
 * @param levels of a category: level k is the feature {@code firstId + k}
 */
public record Column(String name, Kind kind, long firstId, List<String> levels, Reading reading)
    implements Serializable {
  /** What a column is used for. Models store these names. */
  public enum Kind {
    NUMBER,
    CATEGORY,
    LABEL,
    WEIGHT,
    OFFSET,
    IGNORED,
    /** A Spark ML vector or an array: element k is the feature {@code firstId + k}. */
    VECTOR,
    /** A map from feature id to value. */
    MAP_BY_ID,
    /** A map from feature name to value. */
    MAP_BY_NAME;

    public boolean holdsFeatures() {
      return this != LABEL && this != WEIGHT && this != OFFSET && this != IGNORED;
    }
  }

  public Column {
    levels = List.copyOf(levels);
  }

  public Column(String name, Kind kind, long firstId, List<String> levels) {
    this(name, kind, firstId, levels, Reading.PLAIN);
  }

  public Column with(Reading other) {
    return new Column(name, kind, firstId, levels, other);
  }

  Column as(Kind other) {
    return new Column(name, other, firstId, levels, reading);
  }
}
