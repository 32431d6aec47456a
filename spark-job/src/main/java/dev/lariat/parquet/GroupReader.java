package dev.lariat.parquet;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Census;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.TablePlan;
import dev.lariat.data.read.TableRows;
import dev.lariat.data.read.text.InputFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads one row group, and of it only the columns that the plan uses. */
final class GroupReader {
  /**
   * A row group, and how its file is laid out.
   *
   * @param positions see {@link TablePlan#positionsIn}
   * @param ticksPerSecond above 0 for each column of the plan that is to be turned into seconds
   * @param stored the number of columns in the file; those of its folders follow
   */
  record Part(
      Storage.Entry entry,
      int group,
      long rowsBefore,
      long plainBytes,
      int[] positions,
      long[] ticksPerSecond,
      int stored,
      List<String> partition)
      implements Serializable {}

  private final StoredFile file;
  private final Part part;
  private final TableRows rows;
  private final List<FieldReader> fields = new ArrayList<>();
  private final List<Integer> places = new ArrayList<>();
  private long row;

  GroupReader(
      Storage storage,
      Part part,
      TablePlan plan,
      Consumer<RowBlock> sink,
      @Nullable Census census,
      ObjLongConsumer<String> keys) {
    this.file = new StoredFile(storage, part.entry);
    this.part = part;
    this.rows = new TableRows(plan, file.name(), false, sink, this::fault, census);
    for (int column = 0; column < part.positions.length; column++) {
      if (part.positions[column] != -1) {
        fields.add(new FieldReader(plan, column, part.ticksPerSecond[column], rows, keys));
        places.add(part.positions[column]);
      }
    }
  }

  void read() {
    try (ParquetFileReader reader = file.open()) {
      MessageType whole = reader.getFileMetaData().getSchema();
      List<Type> wanted = new ArrayList<>();
      int[] fieldOf = new int[places.size()];
      for (int k = 0; k < fieldOf.length; k++) {
        fieldOf[k] = places.get(k) >= 0 && places.get(k) < part.stored ? wanted.size() : -1;
        if (fieldOf[k] >= 0) {
          wanted.add(whole.getType(places.get(k)));
        }
      }
      MessageType schema = new MessageType(whole.getName(), wanted);
      Branch record = new Branch(schema, false);
      RecordReader<Branch> records =
          wanted.isEmpty() ? null : file.guard(() -> records(reader, schema, record));
      long count = reader.getRowGroups().get(part.group).getRowCount();
      for (row = 0; row < count; row++) {
        record.clear();
        if (records != null) {
          file.guard(records::read);
        }
        readRow(record, fieldOf);
      }
    } catch (IOException failure) {
      throw file.explain(failure);
    }
    InputFiles.requireUnchanged(file.storage(), part.entry);
    rows.finish(0);
  }

  private void readRow(Branch record, int[] fieldOf) {
    for (int k = 0; k < fieldOf.length; k++) {
      if (fieldOf[k] >= 0) {
        fields.get(k).read(record.getConverter(fieldOf[k]));
      } else if (places.get(k) == TablePlan.ABSENT) {
        fields.get(k).absent();
      } else {
        fields.get(k).folder(part.partition.get(places.get(k) - part.stored));
      }
    }
    rows.endRow(0, 0);
  }

  private RecordReader<Branch> records(ParquetFileReader reader, MessageType schema, Branch record)
      throws IOException {
    reader.setRequestedSchema(schema);
    PageReadStore pages = reader.readRowGroup(part.group);
    return new ColumnIOFactory(reader.getFileMetaData().getCreatedBy())
        .getColumnIO(schema)
        .getRecordReader(
            pages,
            new RecordMaterializer<>() {
              @Override
              public Branch getCurrentRecord() {
                return record;
              }

              @Override
              public GroupConverter getRootConverter() {
                return record;
              }
            });
  }

  private BadInputException fault(String cause) {
    return BadInputException.in(file.name() + ", row " + (part.rowsBefore + row + 1), cause);
  }
}
