package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Preamble;
import dev.lariat.data.read.text.Sample;
import dev.lariat.data.read.text.Sample.Row;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** A file with one value for each row: weights, offsets, or the right-hand side of a matrix. */
final class RowFile {
  private interface Visitor {
    /** Takes a row's value: a usable number, or else NaN and the cell's text. */
    void visit(double value, String text, long line);
  }

  private final Storage storage;
  private final TextFile file;
  private final InputOptions options;
  private final String what;
  private final long expected;

  private RowFile(Storage storage, String path, InputOptions options, String what, long expected) {
    this.storage = storage;
    this.file = SideTable.find(storage, path, options.encoding());
    this.options = options;
    this.what = what;
    this.expected = expected;
  }

  static RowLabels labels(Storage storage, String path, InputOptions options, long rows) {
    RowFile source = new RowFile(storage, path, options, "label", rows);
    List<RowLabels> parts = new ArrayList<>();
    RowBuilder builder =
        new RowBuilder(block -> parts.add(block.labels()), source.file.name(), true, null, null);
    builder.keepClassesApart(options.exactClasses());
    source.read(
        (value, text, line) -> {
          if (Double.isNaN(value)
              && (Words.isMissing(text) || text.length() > Spellings.LONGEST_WORD)) {
            throw source.fault(line, text, " is missing or too long");
          }
          builder.endRow(Double.isNaN(value) ? builder.word(text) : value + 0.0, 1, 0, line, line);
        });
    builder.flush(0);
    return RowLabels.concat(parts);
  }

  /** The weights or offsets of the rows that were kept; the file has one for every row read. */
  static RowValues values(
      Storage storage, String path, InputOptions options, RowLabels labels, String what) {
    long[] dropped = labels.dropped();
    RowFile source =
        new RowFile(storage, path, options, what, (long) labels.rows() + dropped.length);
    double[] values = new double[labels.rows()];
    source.read(
        new Visitor() {
          private int kept;
          private int gone;

          @Override
          public void visit(double value, String text, long line) {
            if (gone < dropped.length && dropped[gone] == (long) kept + gone) {
              gone++;
            } else if (Double.isNaN(value)) {
              throw source.fault(
                  line, text, Words.isMissing(text) ? " is missing" : " is not a number");
            } else if (value < 0 && what.equals("weight")) {
              throw source.fault(line, Numbers.spell(value), " is negative");
            } else {
              values[kept++] = value;
            }
          }
        });
    return new RowValues(path, values);
  }

  private void read(Visitor visitor) {
    if (FormatFinder.of(storage, file, true) == Format.MATRIX_MARKET) {
      readMarket(visitor);
      return;
    }
    Sample sample = new Sample(storage, file);
    char separator = sample.separator();
    List<Row> rows = sample.rows(separator);
    int top = rows.isEmpty() ? 0 : Preamble.end(rows, Set.of(what, what + "s"));
    if (rows.isEmpty() || isOneColumn(rows, top, separator)) {
      requireNoCounter(rows);
      List<Row> lines = sample.rows(Cells.NONE);
      readColumn(new SideTable(storage, file, Cells.NONE, linesAbove(lines), 1), 0, visitor);
      return;
    }
    int width = rows.stream().skip(top).mapToInt(Row::used).max().orElse(1);
    if (width == 1) {
      readColumn(new SideTable(storage, file, separator, linesAbove(rows), 1), 0, visitor);
      return;
    }
    List<String> names = Preamble.names(rows.get(top), separator);
    if (names.size() == width - 1) {
      names.add(0, "");
    }
    readColumn(
        new SideTable(storage, file, separator, rows.get(top).lastLine(), width),
        column(names, rows.get(top)),
        visitor);
  }

  /** "1,5" and "1 000" are one number, unless a header of two cells stands above them. */
  private static boolean isOneColumn(List<Row> rows, int top, char separator) {
    Row first = rows.get(top);
    String line = String.join(String.valueOf(separator), first.cells());
    boolean header = first.numbers() == 0 || first.cell(0).isEmpty();
    return separator == Cells.NONE
        || Sample.width(rows) == 1
        || (!header && !first.firstQuoted() && separator == ',' && Decimals.isNumber(line))
        || (header && rows.size() > top + 1 && rows.get(rows.size() - 1).cells().size() == 1);
  }

  /** "1,7", "2,4", "3,9" may be numbers with a decimal comma, or row numbers with values. */
  private void requireNoCounter(List<Row> rows) {
    long first = rows.size() < 3 ? -1 : Numbers.parseIndex(rows.get(0).cell(0));
    for (int k = 0; k < rows.size(); k++) {
      if (rows.get(k).used() != 2 || Numbers.parseIndex(rows.get(k).cell(0)) != first + k) {
        return;
      }
    }
    if (first >= 0 && options.decimal() == null) {
      throw BadInputException.in(
          file.name(),
          "the lines seem to begin with row numbers; add the header \"row,%s\", or give --decimal comma"
              .formatted(what));
    }
  }

  /** Among several columns the one that is named for the purpose, or the only one with a name. */
  private int column(List<String> names, Row header) {
    List<String> keys = names.stream().map(Words::key).toList();
    int position = Math.max(keys.indexOf(what), keys.indexOf(what + "s"));
    if (position < 0 && keys.size() == 2 && keys.get(0).isEmpty()) {
      position = 1;
    }
    if (position < 0) {
      throw BadInputException.at(
          file.name(),
          header.firstLine(),
          "the file must have one %s a line, or a column named \"%s\"".formatted(what, what));
    }
    return position;
  }

  /** Titles and a header are the lines above the first number. Words have at most a header. */
  private long linesAbove(List<Row> rows) {
    for (Row row : rows) {
      String cell = row.cell(0);
      if (Decimals.isNumber(cell) || Words.isMissing(cell) || Numbers.spellsNotFinite(cell)) {
        return row.firstLine() - 1;
      }
    }
    long count = 0;
    try (Cells cells = new SideTable(storage, file, Cells.NONE, 0, 1).open()) {
      while (cells.next()) {
        count++;
      }
    }
    boolean header =
        count == expected + 1
            && !rows.isEmpty()
            && rows.stream()
                    .filter(row -> row.cell(0).equalsIgnoreCase(rows.get(0).cell(0)))
                    .count()
                == 1;
    return header ? rows.get(0).lastLine() : 0;
  }

  private void readColumn(SideTable table, int column, Visitor visitor) {
    Decimals decimals = table.decimals(column, options.decimal());
    long count = 0;
    try (Cells cells = table.open()) {
      while (table.next(cells)) {
        double value = decimals.parse(cells, column);
        String text = Numbers.usable(value) ? "" : cells.text(column);
        if (Decimals.isNumber(text) || (Numbers.spellsNotFinite(text) && !Words.isMissing(text))) {
          throw cells.fault("the " + what + " " + decimals.fault(text));
        }
        if (++count <= expected) {
          visitor.visit(value, text, cells.firstLine());
        }
      }
    }
    requireLength(count);
  }

  private void readMarket(Visitor visitor) {
    MarketHeader header = MarketHeader.read(storage, file);
    if (header.rows() != 1 && header.columns() != 1) {
      throw BadInputException.in(
          file.name(),
          "the %ss must be one column, but this matrix has %s".formatted(what, header.columns()));
    }
    requireLength(header.rows() * header.columns());
    // A sparse vector may declare any length in a few bytes.
    if (!header.array() && expected > Runtime.getRuntime().maxMemory() / 64) {
      throw BadInputException.in(file.name(), expected + " rows are more than this heap can hold");
    }
    double[] values = new double[0];
    long[] lines = new long[0];
    BitSet given = new BitSet();
    try (MarketEntries entries = new MarketEntries(storage, file, header)) {
      while (entries.next()) {
        int row = (int) (entries.row() * entries.column() - 1);
        if (given.get(row)) {
          throw entries.fault("the entry is given twice");
        }
        if (row >= values.length) {
          values = Arrays.copyOf(values, (int) Math.min(expected, 2L * row + 16));
          lines = Arrays.copyOf(lines, values.length);
        }
        given.set(row);
        values[row] = entries.value();
        lines[row] = entries.line();
      }
    }
    for (int row = 0; row < expected; row++) {
      visitor.visit(
          given.get(row) ? values[row] : 0, "", given.get(row) ? lines[row] : header.lines());
    }
  }

  private void requireLength(long count) {
    if (count != expected) {
      throw BadInputException.in(
          file.name(),
          "the file has %s %ss, but the data has %s rows".formatted(count, what, expected));
    }
  }

  private BadInputException fault(long line, String text, String cause) {
    return BadInputException.at(file.name(), line, "the " + what + " " + Words.quote(text) + cause);
  }
}
