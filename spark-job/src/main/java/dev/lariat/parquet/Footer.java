package dev.lariat.parquet;

import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Folders;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A file's columns and row groups. The columns of its partition folders follow the stored ones.
 *
 * @param partition the values of the folders' columns; empty where a value is null
 */
record Footer(List<Field> fields, List<String> partition, List<Group> groups)
    implements Serializable {
  /**
   * One column.
   *
   * @param shape null for a type that cannot be read
   * @param content of a single value
   * @param ticksPerSecond above 0 for a duration
   * @param index whether pandas stored it as the names of the rows
   */
  record Field(
      String name, @Nullable Kind shape, Leaf.Content content, long ticksPerSecond, boolean index)
      implements Serializable {
    boolean holdsWords() {
      return content == Leaf.Content.TEXT || content == Leaf.Content.DATE;
    }
  }

  /** A row group, with its bytes before compression and its number of values. */
  record Group(long rows, long bytes, long values) implements Serializable {}

  static Footer read(StoredFile file, String root) {
    List<Field> fields = new ArrayList<>();
    List<Group> groups = new ArrayList<>();
    try (ParquetFileReader reader = file.open()) {
      WriterNotes notes = WriterNotes.of(reader.getFileMetaData().getKeyValueMetaData());
      for (Type type : reader.getFileMetaData().getSchema().getFields()) {
        String name = type.getName();
        Leaf.Content content = Shapes.content(type);
        fields.add(
            new Field(
                name,
                Shapes.of(type),
                content,
                content == Leaf.Content.WHOLE ? notes.ticksPerSecond().getOrDefault(name, 0L) : 0,
                name.startsWith(WriterNotes.UNNAMED_INDEX) || notes.index().contains(name)));
      }
      for (BlockMetaData group : reader.getRowGroups()) {
        long values = group.getColumns().stream().mapToLong(chunk -> chunk.getValueCount()).sum();
        groups.add(new Group(group.getRowCount(), group.getTotalByteSize(), values));
      }
    } catch (IOException | RuntimeException failure) {
      throw file.explain(failure);
    }
    Folders folders =
        Folders.of(file.entry().path(), root, fields.stream().map(Field::name).toList());
    folders
        .keys()
        .forEach(key -> fields.add(new Field(key, Kind.NUMBER, Leaf.Content.TEXT, 0, false)));
    return new Footer(fields, folders.values(), groups);
  }

  List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  /** The number of columns in the file itself. */
  int stored() {
    return fields.size() - partition.size();
  }

  boolean hasRows() {
    return groups.stream().anyMatch(group -> group.rows > 0);
  }
}
