package dev.lariat.data.read;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Dialect;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Split;
import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tables in text files, with their dialect settled and every split beginning at a record.
 *
 * @param opener null once there is nothing left to reconsider
 * @param surveyed whether a survey of all rows could tell nothing new
 */
record TableSource(
    Storage storage,
    List<Storage.Entry> files,
    List<Part> parts,
    Dialect dialect,
    Decimals decimals,
    TablePlan plan,
    String description,
    @Nullable TableOpener opener,
    boolean surveyed)
    implements RowSource, TableReader {
  /**
   * A split, and how its file is laid out.
   *
   * @param positions see {@link TablePlan#positionsIn}; the values of the folders follow the cells
   * @param blanks the columns without a name that must stay empty
   * @param unread the cells that are not used, such as row names
   * @param width the cells that a row must have; further ones must be empty
   */
  record Part(
      Split split,
      TableHead head,
      List<String> folders,
      int[] positions,
      int[] blanks,
      int[] unread,
      int width)
      implements Serializable {
    Part with(Split other) {
      return new Part(other, head, folders, positions, blanks, unread, width);
    }
  }

  @Override
  public int splits() {
    return parts.size();
  }

  @Override
  public FeatureNames names() {
    return FeatureNames.of(plan.columns());
  }

  @Override
  public List<String> keptNames() {
    return plan.keptNames();
  }

  @Override
  public List<Remark> remarks() {
    return plan.remarks();
  }

  @Override
  public long plainBytes(int split) {
    return parts.get(split).split.plainBytes();
  }

  @Override
  public void read(int split, Consumer<RowBlock> sink) {
    read(split, plan, sink, null);
  }

  @Override
  public void read(int split, TablePlan by, Consumer<RowBlock> sink, @Nullable Census census) {
    Part part = parts.get(split);
    try (Cells cells = open(part)) {
      TableRows rows =
          new TableRows(
              by, part.split.file().name(), part.split.start() == 0, sink, cells::fault, census);
      new TableParser(part, by, dialect, decimals, cells, rows).parse(split == parts.size() - 1);
    }
  }

  @Override
  public Optional<RowSource> reconsider(Engine engine) {
    return opener == null ? Optional.empty() : opener.reconsider(engine, dialect, surveyed);
  }

  /** What the split's numbers show of the decimal mark, up to the first that is sure. */
  Decimals.Evidence evidence(int split) {
    Part part = parts.get(split);
    Decimals.Evidence evidence = new Decimals.Evidence();
    try (Cells cells = open(part)) {
      while (!evidence.isSure() && cells.next()) {
        for (int column = 0; column < part.positions.length; column++) {
          int cell = part.positions[column];
          if (cell >= 0
              && cell < cells.count()
              && hasMark(cells, cell)
              && holdsNumbers(plan, column)) {
            evidence.add(cells.text(cell));
          }
        }
      }
    }
    return evidence;
  }

  static boolean holdsNumbers(TablePlan plan, int column) {
    Kind kind = plan.columns().get(column).kind();
    return kind != Kind.CATEGORY && kind != Kind.IGNORED;
  }

  private Cells open(Part part) {
    long skipped = part.split.start() == 0 ? part.head.skippedLines() : 0;
    return new Cells(new Lines(storage, part.split), dialect, skipped);
  }

  private static boolean hasMark(Cells cells, int cell) {
    byte[] content = cells.content();
    for (int at = cells.from(cell); at < cells.to(cell); at++) {
      if (content[at] == '.' || content[at] == ',') {
        return true;
      }
    }
    return false;
  }
}
