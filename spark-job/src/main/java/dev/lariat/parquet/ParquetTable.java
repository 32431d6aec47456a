package dev.lariat.parquet;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.Reading;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.TablePlan;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The footers of all files with rows, matched to one plan. */
final class ParquetTable {
  /** What an entry takes as text, which is how the loader plans its memory. */
  private static final int BYTES_PER_VALUE = 8;

  final List<GroupReader.Part> parts = new ArrayList<>();

  /** See {@link dev.lariat.data.read.Survey#ofTyped}. */
  final BitSet strings = new BitSet();

  final Map<Integer, String> unreadable = new TreeMap<>();
  final TablePlan plan;

  private final BitSet durations = new BitSet();
  private final BitSet plainNumbers = new BitSet();

  ParquetTable(
      Storage storage, List<Storage.Entry> files, List<Footer> footers, InputOptions options) {
    List<String> fileNames = files.stream().map(file -> Words.printable(file.path())).toList();
    List<List<String>> headers = footers.stream().map(Footer::names).toList();
    List<String> names = TablePlan.union(headers);
    Map<String, Footer.Field> typed = new HashMap<>();
    for (Footer footer : footers) {
      for (Footer.Field field : footer.fields()) {
        typed.merge(
            field.name(), field, (one, later) -> one.content() == Leaf.Content.NULL ? later : one);
      }
    }
    List<Kind> kinds = names.stream().map(name -> kind(typed.get(name))).toList();
    TablePlan settled = TablePlan.settle(storage, fileNames.get(0), names, kinds, options);
    settled.requireIgnoredAmong(headers);
    List<int[]> positions = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      positions.add(settled.positionsIn(fileNames.get(k), headers.get(k)));
      addParts(files.get(k), footers.get(k), positions.get(k), settled);
    }
    this.plan =
        withSeconds(settled)
            .remarking(namedIndex(settled, kinds))
            .remarkingAbsent(fileNames, positions);
  }

  private static Kind kind(Footer.@Nullable Field field) {
    Kind shape = field == null ? null : field.index() ? Kind.IGNORED : field.shape();
    return shape == null ? Kind.NUMBER : shape;
  }

  private void addParts(Storage.Entry entry, Footer footer, int[] positions, TablePlan settled) {
    String file = Words.printable(entry.path());
    long[] ticks = new long[positions.length];
    for (int k = 0; k < positions.length; k++) {
      Footer.Field field = positions[k] < 0 ? null : footer.fields().get(positions[k]);
      if (field == null || field.content() == Leaf.Content.NULL) {
        continue;
      }
      Column column = settled.columns().get(k);
      if (settled.kept().contains(k) && field.content() == Leaf.Content.UNSUPPORTED) {
        throw BadInputException.in(
            file, "--keep copies single values, and " + settled.describe(k) + " has none");
      }
      if (column.kind() == Kind.IGNORED) {
        continue;
      }
      Kind shape = field.shape();
      if (shape == null && column.kind() == Kind.NUMBER && !settled.followsModel()) {
        unreadable.putIfAbsent(k, file);
        positions[k] = -1;
        continue;
      }
      requireShape(file, settled.describe(k), column.kind(), shape);
      strings.set(k, strings.get(k) || field.holdsWords());
      (field.ticksPerSecond() > 0 ? durations : plainNumbers).set(k);
      // A model that does not say "seconds" was fitted on the stored integers.
      boolean seconds = !settled.followsModel() || column.reading().unit().equals(Reading.SECONDS);
      ticks[k] = seconds && column.kind() != Kind.CATEGORY ? field.ticksPerSecond() : 0;
    }
    long before = 0;
    for (int k = 0; k < footer.groups().size(); k++) {
      Footer.Group group = footer.groups().get(k);
      long bytes = Math.max(group.bytes(), BYTES_PER_VALUE * group.values());
      if (group.rows() > 0) {
        parts.add(
            new GroupReader.Part(
                entry, k, before, bytes, positions, ticks, footer.stored(), footer.partition()));
      }
      before += group.rows();
    }
  }

  private TablePlan withSeconds(TablePlan settled) {
    List<Column> columns = new ArrayList<>(settled.columns());
    List<Remark> remarks = new ArrayList<>();
    for (int k = durations.nextSetBit(0); k >= 0; k = durations.nextSetBit(k + 1)) {
      Column column = columns.get(k);
      if (plainNumbers.get(k)) {
        throw BadInputException.in(
            settled.file(),
            settled.describe(k) + " is a duration in some files, and has no unit in others");
      }
      if (!settled.followsModel()) {
        columns.set(k, column.with(column.reading().withUnit(Reading.SECONDS)));
      } else if (column.kind() == Kind.NUMBER && !column.reading().unit().equals(Reading.SECONDS)) {
        remarks.add(
            Remark.warning(
                settled.describe(k)
                    + " is a duration, but the model knows no unit for it: it is read in the unit that it is stored in"));
      }
    }
    return settled.with(columns::get).remarking(remarks);
  }

  private static List<Remark> namedIndex(TablePlan settled, List<Kind> kinds) {
    List<String> names = new ArrayList<>();
    for (int k = 0; k < kinds.size() && !settled.followsModel(); k++) {
      Column column = settled.columns().get(k);
      if (kinds.get(k) == Kind.IGNORED
          && column.kind() == Kind.IGNORED
          && !column.name().startsWith(WriterNotes.UNNAMED_INDEX)
          && settled.options().ignore().stream().noneMatch(column.name()::equalsIgnoreCase)) {
        names.add(column.name());
      }
    }
    return names.isEmpty()
        ? List.of()
        : List.of(
            Remark.warning(
                "the pandas index "
                    + Words.quote(names)
                    + " names the rows, and is no feature; to make it one, write the frame after reset_index()"));
  }

  private static void requireShape(String file, String name, Kind kind, @Nullable Kind shape) {
    if (shape == null) {
      throw BadInputException.in(
          file, name + " is not a number, a string, a date, a vector or a map to numbers");
    }
    if (!word(shape).equals(word(kind))) {
      throw BadInputException.in(file, name + " must be " + word(kind) + ", but is " + word(shape));
    }
  }

  private static String word(Kind kind) {
    return switch (kind) {
      case VECTOR -> "a vector";
      case MAP_BY_ID -> "a map by id";
      case MAP_BY_NAME -> "a map by name";
      default -> "a single value";
    };
  }
}
