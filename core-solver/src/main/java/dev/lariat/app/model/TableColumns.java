package dev.lariat.app.model;

import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The training table's columns and their levels, as {@code model.json} keeps them. */
public final class TableColumns {
  public static final String FIELD = "table";

  private TableColumns() {}

  public static List<JsonObject> fields(List<Column> columns) {
    List<JsonObject> all = new ArrayList<>();
    for (Column column : columns) {
      all.add(
          new JsonObject()
              .put("name", column.name())
              .put("kind", spell(column.kind()))
              .putPresent("feature", column.kind().holdsFeatures() ? column.firstId() : null)
              .putPresent("levels", column.levels().isEmpty() ? null : column.levels())
              .putAll(column.reading().fields()));
    }
    return all;
  }

  public static List<Column> of(JsonObject model) {
    List<Column> columns = new ArrayList<>();
    // The first release kept a stated decimal mark only among the settings.
    JsonObject stated =
        model.has("settings") && model.object("settings").get("decimal") instanceof String mark
            ? Reading.stated(mark).fields()
            : null;
    for (JsonObject column : model.list(FIELD, JsonObject.class)) {
      Column.Kind kind = kind(column);
      columns.add(
          new Column(
              column.text("name"),
              kind,
              kind.holdsFeatures() ? column.count("feature") : 0,
              column.list("levels", String.class),
              Reading.of(
                  stated == null || column.has("decimal")
                      ? column
                      : new JsonObject().putAll(column).putAll(stated))));
    }
    return columns;
  }

  private static Column.Kind kind(JsonObject column) {
    for (Column.Kind kind : Column.Kind.values()) {
      if (spell(kind).equals(column.text("kind"))) {
        return kind;
      }
    }
    throw column.damaged("a column is of an unknown kind");
  }

  private static String spell(Column.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
