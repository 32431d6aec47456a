package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.data.read.text.Words;

/** Walks over the entries that a Matrix Market file lists. Rows and columns count from 1. */
final class MarketEntries implements AutoCloseable {
  private final MarketHeader header;
  private final Cells cells;
  private long seen;
  private long row;
  private long column = 1;

  MarketEntries(Storage storage, TextFile file, MarketHeader header) {
    this.header = header;
    this.cells = new Cells(new Lines(storage, file.whole()), Cells.SPACES, header.lines());
    this.row = topRow() - 1;
  }

  boolean next() {
    while (cells.next()) {
      if (cells.content()[0] != '%') {
        locate();
        return true;
      }
      cells.lines().countBlank();
    }
    if (seen < header.stored()) {
      throw BadInputException.in(
          cells.lines().split().file().name(),
          "the file is cut short: it declares " + header.stored() + " entries and has " + seen);
    }
    return false;
  }

  long row() {
    return row;
  }

  long column() {
    return column;
  }

  long line() {
    return cells.firstLine();
  }

  double value() {
    int cell = cells.count() - 1;
    double value =
        header.pattern()
            ? 1
            : Numbers.parse(cells.content(), cells.from(cell), cells.to(cell), (byte) '.');
    if (Double.isNaN(value)) {
      // Fortran writes the exponent of a double with a D.
      value = Numbers.parse(cells.text(cell).replace('D', 'e').replace('d', 'e'));
    }
    if (!Numbers.usable(value)) {
      throw fault("the value " + Numbers.fault(cells.text(cell)));
    }
    if (header.mirror() < 0 && row == column && value != 0) {
      throw fault("a skew-symmetric matrix has only zeros on its diagonal");
    }
    return value;
  }

  BadInputException fault(String cause) {
    return cells.fault(cause);
  }

  @Override
  public void close() {
    cells.close();
  }

  private void locate() {
    if (++seen > header.stored()) {
      throw fault("the file has more than the " + header.stored() + " entries that it declares");
    }
    int expected = header.array() ? 1 : header.pattern() ? 2 : 3;
    if (cells.count() != expected) {
      throw fault(
          "an entry of this matrix has "
              + expected
              + " numbers, but the line has "
              + cells.count());
    }
    if (!header.array()) {
      row = index(0, "row", header.rows());
      column = index(1, "column", header.columns());
    } else if (++row > header.rows()) {
      column++;
      row = topRow();
    }
  }

  /** An array with symmetry lists its lower triangle, a skew one without the diagonal. */
  private long topRow() {
    return header.mirror() == 0 ? 1 : header.mirror() > 0 ? column : column + 1;
  }

  private long index(int cell, String what, long last) {
    long index = Numbers.parseIndex(cells.content(), cells.from(cell), cells.to(cell));
    if (index < 1 || index > last) {
      throw fault(
          "the "
              + what
              + " "
              + Words.quote(cells.text(cell))
              + " is not a whole number from 1 to "
              + last);
    }
    return index;
  }
}
