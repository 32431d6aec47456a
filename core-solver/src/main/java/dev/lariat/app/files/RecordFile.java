package dev.lariat.app.files;

import dev.lariat.base.files.CsvReader;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.storage.Storage;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A CSV file of records: a column for each component, under its name. */
final class RecordFile {
  private RecordFile() {}

  static <R extends Record> void write(Storage storage, String path, Class<R> type, List<R> lines) {
    RecordComponent[] columns = type.getRecordComponents();
    try (CsvWriter out =
        new CsvWriter(storage, path, Stream.of(columns).map(RecordComponent::getName).toList())) {
      for (R line : lines) {
        for (RecordComponent column : columns) {
          Object value = column.getAccessor().invoke(line);
          if (value instanceof Double number) {
            out.number(number);
          } else {
            out.text(value.toString());
          }
        }
        out.endLine();
      }
    } catch (ReflectiveOperationException notPublic) {
      throw new LinkageError("cannot read " + type, notPublic);
    }
  }

  static <R extends Record> List<R> read(Storage storage, String path, Class<R> type) {
    List<R> lines = new ArrayList<>();
    CsvReader.forEachLine(
        storage,
        path,
        line -> {
          Object[] values =
              Stream.of(type.getRecordComponents()).map(it -> cell(line, it)).toArray();
          try {
            lines.add(type.cast(type.getConstructors()[0].newInstance(values)));
          } catch (ReflectiveOperationException notPublic) {
            throw new LinkageError("cannot make " + type, notPublic);
          }
        });
    return lines;
  }

  private static Object cell(CsvReader line, RecordComponent column) {
    return switch (column.getType().getName()) {
      case "double" -> line.number(column.getName());
      case "long" -> line.count(column.getName());
      case "boolean" -> line.text(column.getName()).equalsIgnoreCase("true");
      default -> line.text(column.getName());
    };
  }
}
