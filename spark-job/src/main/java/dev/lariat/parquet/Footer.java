package dev.lariat.parquet;

import dev.lariat.data.read.Column.Kind;
import java.io.IOException;
import java.io.Serializable;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.Type;

/**
 * A file's columns and row groups. The columns of its partition folders follow the stored ones.
 *
 * @param shapes IGNORED for a type that cannot be read
 * @param partition the values of the folders' columns; empty where a value is null
 */
record Footer(List<String> names, List<Kind> shapes, List<String> partition, List<Group> groups)
    implements Serializable {
  /** A row group, with its bytes before compression and its number of values. */
  record Group(long rows, long bytes, long values) implements Serializable {}

  /** Folders {@code key=value} are columns unless the user's own path names them, as in Spark. */
  static Footer read(StoredFile file, String root) {
    List<String> names = new ArrayList<>();
    List<Kind> shapes = new ArrayList<>();
    List<Group> groups = new ArrayList<>();
    try (ParquetFileReader reader = file.open()) {
      for (Type field : reader.getFileMetaData().getSchema().getFields()) {
        Kind shape = Shapes.of(field);
        names.add(field.getName());
        shapes.add(shape == null ? Kind.IGNORED : shape);
      }
      for (BlockMetaData group : reader.getRowGroups()) {
        long values = group.getColumns().stream().mapToLong(chunk -> chunk.getValueCount()).sum();
        groups.add(new Group(group.getRowCount(), group.getTotalByteSize(), values));
      }
    } catch (IOException | RuntimeException failure) {
      throw file.explain(failure);
    }
    int stored = names.size();
    List<String> partition = new ArrayList<>();
    String[] folders = file.entry().path().split("/", -1);
    for (int k = folders.length - 2; k >= 0 && folders[k].indexOf('=') > 0; k--) {
      String key = folders[k].substring(0, folders[k].indexOf('='));
      String value = folders[k].substring(key.length() + 1);
      if (("/" + root).contains("/" + key + "=")) {
        break;
      }
      if (!names.contains(unescape(key))) {
        names.add(stored, unescape(key));
        shapes.add(Kind.NUMBER);
        partition.add(0, value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : unescape(value));
      }
    }
    return new Footer(names, shapes, partition, groups);
  }

  /** The number of columns in the file itself. */
  int stored() {
    return names.size() - partition.size();
  }

  private static String unescape(String text) {
    String exact = text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    return URLDecoder.decode(exact, StandardCharsets.UTF_8);
  }
}
