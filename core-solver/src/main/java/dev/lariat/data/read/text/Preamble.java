package dev.lariat.data.read.text;

import dev.lariat.data.read.text.Sample.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds where a table begins below its titles and comments. */
public final class Preamble {
  private static final int LONGEST = 100;

  private Preamble() {}

  /**
   * The position of the header, or of the first row of data. The caller decides which it is.
   *
   * @param expected the keys of names that a header would have
   */
  public static int end(List<Row> rows, Set<String> expected) {
    int width = Sample.width(rows);
    int usual = usualFilling(rows, width);
    int first = -1;
    int looked = 0;
    for (int k = 0; k < rows.size() && looked < LONGEST; k++) {
      Row row = rows.get(k);
      looked += row.isComment() ? 0 : 1;
      if (!fits(row, width)) {
        continue;
      }
      if (names(row, expected) && !isTitle(row, usual) && (first < 0 || row.numbers() == 0)) {
        return k;
      }
      if (first < 0 && !row.isComment() && !isTitle(row, usual)) {
        first = k;
      }
    }
    for (int k = 0; k < first; k++) {
      if (rows.get(k).filled() > 1
          && rows.get(first).numbers() > 0
          && names(rows.get(k), expected)) {
        // A header of another width than its rows: the rows will be refused, with their lines.
        return k;
      }
    }
    // Where every row begins with #, the first of them stands for the others.
    return first >= 0
        ? first
        : IntStream.range(0, rows.size())
            .filter(
                k -> width > 1 && rows.get(k).isComment() && rows.get(k).cells().size() == width)
            .findFirst()
            .orElse(0);
  }

  /** A header's cells, without the # that NumPy puts before them. */
  public static List<String> names(Row header, char separator) {
    List<String> names = new ArrayList<>(header.cells());
    if (header.isComment() && header.cell(0).equals("#") && separator == Cells.SPACES) {
      names.remove(0);
    } else if (header.isComment() && header.cell(0).startsWith("# ")) {
      names.set(0, Words.trim(header.cell(0).substring(1)));
    }
    return names;
  }

  /** Whether the row holds one of the expected names. */
  public static boolean names(Row row, Set<String> expected) {
    return row.cells().stream().anyMatch(cell -> expected.contains(Words.key(cell)))
        || (row.isComment() && expected.contains(Words.key(row.cell(0).substring(1))));
  }

  /** R leaves out the name of the row names, and some programs end rows with a separator. */
  private static boolean fits(Row row, int width) {
    int cells = row.cells().size() - (row.cell(0).equals("#") ? 1 : 0);
    return cells == width
        || row.cells().size() == width
        || row.used() == width
        || (cells == width - 1 && (cells > 1 || row.firstQuoted()));
  }

  /** A spreadsheet pads a title with empty cells. A line that begins with a number is no title. */
  private static boolean isTitle(Row row, int usual) {
    String first = row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    boolean namesRows = row.cell(0).isEmpty() && row.filled() == usual - 1;
    boolean sparse = row.filled() < usual && 2 * row.filled() <= usual;
    return sparse
        && !namesRows
        && row.used() < Math.max(usual, row.cells().size())
        && !Decimals.isNumber(first)
        && !Words.isMissing(first);
  }

  private static int usualFilling(List<Row> rows, int width) {
    return rows.stream()
        .filter(row -> row.cells().size() == width)
        .mapToInt(Row::filled)
        .max()
        .orElse(1);
  }
}
