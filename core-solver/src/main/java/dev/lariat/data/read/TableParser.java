package dev.lariat.data.read;

import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.InputOptions.Missing;
import dev.lariat.data.read.Origin.Oddity;
import dev.lariat.data.read.TableSource.Part;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Dialect;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;

/** Passes the records of one split of a text table on to the table's rules. */
final class TableParser {
  private final Part part;
  private final TablePlan plan;
  private final Dialect dialect;
  private final Decimals decimals;
  private final Cells cells;
  private final TableRows rows;
  private final boolean headerOfNumbers;
  private final Kind[] kinds;

  /** The columns whose numbers can be taken as they are. */
  private final boolean[] plain;

  /** The rows of empty cells since the last with content. Those at the end may be padding. */
  private long empty;

  private long firstEmptyLine;

  /** How many of those end with a line that shows its cells, which a blank line does not. */
  private long emptyShown;

  TableParser(
      Part part, TablePlan plan, Dialect dialect, Decimals decimals, Cells cells, TableRows rows) {
    this.part = part;
    this.plan = plan;
    this.dialect = dialect;
    this.decimals = decimals;
    this.cells = cells;
    this.rows = rows;
    this.headerOfNumbers =
        part.head().names().stream().allMatch(name -> name.isEmpty() || Decimals.isNumber(name));
    this.kinds = plan.columns().stream().map(Column::kind).toArray(Kind[]::new);
    this.plain = new boolean[kinds.length];
    for (int column = 0; column < kinds.length; column++) {
      plain[column] =
          kinds[column] != Kind.IGNORED
              && !rows.wantsText(column)
              && plan.columns().get(column).reading().unit().isEmpty();
    }
  }

  /** {@code last} says that no split follows. */
  void parse(boolean last) {
    while (cells.nextOfAny()) {
      if (cells.length() == 0) {
        countEmpty();
      } else if (!skipsHeader()) {
        addEmpty(empty, false);
        requireWidth();
        inspect();
        row();
      }
    }
    boolean fails = plan.options().missing() == Missing.FAIL;
    addEmpty(
        last ? (fails ? 0 : emptyShown) : part.split().end() == Long.MAX_VALUE ? emptyShown : empty,
        fails);
    rows.finish(cells.lines().number());
  }

  /** A row to be scored counts even if it is empty, so that every prediction keeps its place. */
  private void countEmpty() {
    boolean shown = cells.count() > 1 || cells.firstQuoted();
    if (plan.options().everyRow() && part.positions().length > 0 && (shown || part.width() == 1)) {
      firstEmptyLine = empty++ == 0 ? cells.firstLine() : firstEmptyLine;
      emptyShown = shown ? empty : emptyShown;
    }
  }

  private void addEmpty(long count, boolean dropped) {
    if (count > 0 && !dropped && plan.options().missing() == Missing.FAIL) {
      throw cells
          .lines()
          .fault(
              firstEmptyLine,
              "every value of the row is missing; --missing drop leaves its prediction empty,"
                  + " --missing zero reads the values as 0");
    }
    for (long row = 0; row < count; row++) {
      if (dropped) {
        rows.drop();
      }
      for (int column = 0; column < kinds.length && !dropped; column++) {
        int folder = part.positions()[column] - part.head().names().size();
        String value = folder >= 0 ? part.folders().get(folder) : "";
        rows.keep(column, value);
        if (kinds[column] != Kind.IGNORED) {
          rows.text(column, value, decimals);
        }
      }
      rows.endRow(firstEmptyLine + row, firstEmptyLine + row);
    }
    empty = 0;
    emptyShown = 0;
  }

  /** Files that were joined with cat repeat their header. */
  private boolean skipsHeader() {
    String header = part.head().joined();
    if (cells.length() != header.length()
        || (cells.content()[0] & 0xFF) != header.charAt(0)
        || !cells.joined().equals(header)) {
      return false;
    }
    if (headerOfNumbers) {
      rows.notice(
          Oddity.ROW_LIKE_HEADER,
          cells.firstLine(),
          () -> Remark.warning("the line equals the header of numbers, and is read as a row"));
      return false;
    }
    rows.notice(
        Oddity.REPEATED_HEADER, cells.firstLine(), () -> Remark.note("skipped a repeated header"));
    return true;
  }

  private void row() {
    if (!part.folders().isEmpty()) {
      cells.extend(part.head().names().size(), part.folders());
    }
    int[] positions = part.positions();
    for (int column = 0; column < positions.length; column++) {
      int cell = positions[column];
      if (cell >= 0 && plain[column]) {
        number(column, cell);
      } else if (cell >= 0 && kinds[column] != Kind.IGNORED) {
        rows.text(column, cells.untrimmed(cell), decimals);
      } else if (cell == TablePlan.ABSENT) {
        rows.absent(column);
      }
    }
    for (int k = 0; k < plan.kept().size(); k++) {
      int cell = positions[plan.kept().get(k)];
      rows.keep(plan.kept().get(k), cell >= 0 && cell < cells.count() ? cells.untrimmed(cell) : "");
    }
    rows.endRow(cells.firstLine(), cells.lines().number());
  }

  private void number(int column, int cell) {
    double value = decimals.parse(cells, cell);
    if (!Numbers.usable(value)) {
      rows.text(column, cells.untrimmed(cell), decimals);
      return;
    }
    rows.number(column, value);
    if (kinds[column] == Kind.LABEL && rows.lacksSpelling(value)) {
      String text = cells.text(cell);
      rows.spellLabel(Numbers.parse(text.replace(',', '.')) == value ? text : Numbers.spell(value));
    }
  }

  /** Looks for the word of a row of totals, and for rows that stray quotes have swallowed. */
  private void inspect() {
    for (int cell : part.unread()) {
      if (Totals.mayBe(cells.content(), cells.from(cell), cells.to(cell))) {
        rows.name(cells.text(cell));
      }
    }
    long lines = cells.lines().number() - cells.firstLine();
    for (int cell = 0; lines > 0 && cell < part.width(); cell++) {
      if (holdsRows(cell)) {
        int number = cell + 1;
        rows.notice(
            Oddity.QUOTED_ROWS,
            cells.firstLine(),
            () ->
                Remark.warning(
                    "the quotes of cell %s enclose %s lines that look like rows, and are read as one; --quote none reads quotes as text"
                        .formatted(number, lines + 1)));
      }
    }
  }

  /** Whether each line of a cell has the separators that would complete a row. */
  private boolean holdsRows(int cell) {
    int owed = part.width() - 1 - cell;
    boolean broken = false;
    boolean blank = false;
    for (int at = cells.from(cell); at < cells.to(cell); at++) {
      byte b = cells.content()[at];
      if (b != '\n') {
        owed -= b == dialect.separator() ? 1 : 0;
        blank = false;
      } else if (owed > 0 && !blank) {
        return false;
      } else {
        owed = part.width() - 1;
        broken = true;
        blank = true;
      }
    }
    return broken && part.width() > 1 && owed <= part.width() - 1 - cell;
  }

  private void requireWidth() {
    int count = cells.count();
    int width = part.width();
    if (count < width || (count > width && cells.to(count - 1) > cells.from(width))) {
      throw cells.fault(
          "the row has "
              + count
              + (count == 1 ? " cell, " + Words.quote(cells.text(0)) : " cells")
              + ", but the table has "
              + width
              + " columns"
              + (count > width ? "; a cell that holds the separator needs quotes" : ""));
    }
    for (int blank : part.blanks()) {
      if (cells.to(blank) > cells.from(blank)) {
        throw cells.fault(
            "column %s has no name but holds %s; name it, or give --ignore %s"
                .formatted(blank + 1, Words.quote(cells.text(blank)), blank + 1));
      }
    }
  }
}
