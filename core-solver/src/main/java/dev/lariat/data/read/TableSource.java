package dev.lariat.data.read;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Split;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tables in text files, with their dialect settled and every split beginning at a record. */
record TableSource(
    Storage storage,
    List<Storage.Entry> files,
    List<Part> parts,
    char separator,
    Decimals decimals,
    TablePlan plan,
    String description)
    implements RowSource {
  /**
   * A split, and how its file is laid out.
   *
   * @param positions where each column of the plan stands in the file, or −1
   * @param blanks the columns without a name that must stay empty
   * @param width the cells that a row must have; further ones must be empty
   */
  record Part(Split split, long skippedLines, int[] positions, int[] blanks, int width)
      implements Serializable {}

  @Override
  public int splits() {
    return parts.size();
  }

  @Override
  public FeatureNames names() {
    return FeatureNames.of(plan.columns());
  }

  @Override
  public long plainBytes(int split) {
    return parts.get(split).split.plainBytes();
  }

  @Override
  public void read(int split, Consumer<RowBlock> sink) {
    read(parts.get(split), sink, null);
  }

  Census census(int split) {
    Census census = new Census(plan);
    read(parts.get(split), block -> {}, census);
    return census;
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
              && kind(column) != Kind.CATEGORY) {
            evidence.add(cells.text(cell));
          }
        }
      }
    }
    return evidence;
  }

  private Cells open(Part part) {
    return new Cells(
        new Lines(storage, part.split), separator, part.split.start() == 0 ? part.skippedLines : 0);
  }

  private Kind kind(int column) {
    return plan.columns().get(column).kind();
  }

  private void read(Part part, Consumer<RowBlock> sink, @Nullable Census census) {
    Kind[] kinds = plan.columns().stream().map(Column::kind).toArray(Kind[]::new);
    try (Cells cells = open(part)) {
      TableRows rows =
          new TableRows(
              plan, part.split.file().name(), part.split.start() == 0, sink, cells::fault, census);
      while (cells.next()) {
        requireWidth(part, cells);
        row(part.positions, kinds, cells, rows);
      }
      rows.finish(cells.lines().number());
    }
  }

  private void row(int[] positions, Kind[] kinds, Cells cells, TableRows rows) {
    for (int column = 0; column < positions.length; column++) {
      int cell = positions[column];
      if (cell < 0) {
        continue;
      }
      double value = kinds[column] == Kind.CATEGORY ? Double.NaN : decimals.parse(cells, cell);
      if (!Numbers.usable(value)) {
        rows.text(column, cells.text(cell), decimals);
        continue;
      }
      rows.number(column, value);
      if (kinds[column] == Kind.LABEL && rows.lacksSpelling(value)) {
        String text = cells.text(cell);
        rows.spellLabel(
            Numbers.parse(text.replace(',', '.')) == value ? text : Numbers.spell(value));
      }
    }
    rows.endRow(cells.firstLine(), cells.lines().number());
  }

  private static void requireWidth(Part part, Cells cells) {
    int count = cells.count();
    if (count < part.width
        || (count > part.width && cells.to(count - 1) > cells.from(part.width))) {
      throw cells.fault(
          "the row has "
              + count
              + (count == 1 ? " cell, " + Words.quote(cells.text(0)) : " cells")
              + ", but the table has "
              + part.width
              + " columns"
              + (count > part.width ? "; a cell that holds the separator needs quotes" : ""));
    }
    for (int blank : part.blanks) {
      if (cells.to(blank) > cells.from(blank)) {
        throw cells.fault(
            "column %s has no name but holds %s; name it, or give --ignore %s"
                .formatted(blank + 1, Words.quote(cells.text(blank)), blank + 1));
      }
    }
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
