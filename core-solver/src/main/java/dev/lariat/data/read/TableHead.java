package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Preamble;
import dev.lariat.data.read.text.Sample;
import dev.lariat.data.read.text.Sample.Row;
import dev.lariat.data.read.text.Signs;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The top of one table file.
 *
 * @param names one for each cell of a row; empty where a column has none
 * @param rowNames the position of the column of row names, or −1
 * @param margins the columns that have neither a name nor content
 * @param titleLines the lines above the header, or above the first row
 * @param skippedLines the lines above the first row
 * @param joined the header's cells as {@link Row#joined} has them; empty if there is no header
 */
record TableHead(
    List<String> names,
    boolean header,
    int rowNames,
    List<Integer> margins,
    long titleLines,
    long skippedLines,
    String joined)
    implements Serializable {
  /** The head of a file without a line. */
  static final TableHead EMPTY = new TableHead(List.of(), false, -1, List.of(), 0, 0, "");

  /** Finds the head in a file's first rows. A null {@code header} is decided from them. */
  static TableHead find(
      String file, List<Row> rows, char separator, InputOptions options, @Nullable Boolean header) {
    Set<String> expected = expectedNames(options, Sample.width(rows));
    int top = Preamble.end(rows, Boolean.FALSE.equals(header) ? Set.of() : expected);
    if (Boolean.TRUE.equals(header)
        && top > 0
        && isMarkedHeader(rows.get(top - 1), rows.get(top))) {
      top--;
    }
    Row first = rows.get(top);
    List<Row> body = rows.subList(top + 1, rows.size());
    boolean named = header != null ? header : isHeader(file, first, body, expected, options);
    if (!named) {
      int start = top;
      for (int k = top - 1; k >= 0; k--) {
        start =
            isDamagedRow(rows.get(k), first) || isMarkedRow(rows.get(k), first, options)
                ? k
                : start;
      }
      List<Row> data = rows.subList(start, rows.size());
      int width = usedWidth(data, Sample.width(data));
      List<String> names = Collections.nCopies(width, "");
      long above = rows.get(start).firstLine() - 1;
      return new TableHead(List.copyOf(names), false, -1, List.of(), above, above, "");
    }
    List<String> names = Preamble.names(first, separator);
    if (lacksRowNames(names, body, separator)) {
      names.add(0, "");
    }
    if (!names.isEmpty() && names.get(0).equals("Unnamed: 0")) {
      names.set(0, "");
    }
    List<Integer> margins = new ArrayList<>();
    int rowNames = -1;
    for (int position = 0; position < names.size(); position++) {
      int column = position;
      if (names.get(column).isEmpty()
          && body.stream().allMatch(row -> row.cell(column).isEmpty())) {
        margins.add(column);
      } else if (names.get(column).isEmpty() && column == margins.size()) {
        rowNames = column;
      }
    }
    return new TableHead(
        names, true, rowNames, margins, first.firstLine() - 1, first.lastLine(), first.joined());
  }

  /** Without a header to mark the table's start, a line that could be a row is never a title. */
  private static boolean isDamagedRow(Row row, Row sound) {
    boolean paddedWord =
        row.cells().size() == sound.cells().size() && !Decimals.isNumber(sound.cell(0));
    return !row.isComment()
        && (row.cells().isEmpty()
            || paddedWord
            || Decimals.isNumber(row.cell(0))
            || 2 * row.numbers() > sound.numbers());
  }

  /** A line that begins with # is a row if its other cells are like a row's, as in "#1001,2,5". */
  private static boolean isMarkedRow(Row row, Row sound, InputOptions options) {
    boolean struckOut =
        Decimals.isNumber(sound.cell(0))
            && Decimals.isNumber(Words.trim(row.cell(0).replaceFirst("#+", "")))
            && !options.ignore().contains("1")
            && !options.categorical().contains("1");
    if (!row.isComment() || row.cells().size() != sound.cells().size() || struckOut) {
      return false;
    }
    for (int cell = 1; cell < row.cells().size(); cell++) {
      if (isNumber(sound.cell(cell))
          && !isNumber(row.cell(cell))
          && !Words.isMissing(row.cell(cell))) {
        return false;
      }
    }
    return row.numbers() > 0 || (sound.numbers() == 0 && row.cell(0).matches("#\\S*\\d.*"));
  }

  /** Such as "#id,x,y" above a row with numbers. */
  private static boolean isMarkedHeader(Row row, Row below) {
    return row.isComment()
        && row.cells().size() == below.cells().size()
        && row.numbers() == 0
        && below.numbers() > 0
        && !namesYears(below);
  }

  private static boolean isNumber(String cell) {
    return Decimals.isNumber(Signs.bare(cell));
  }

  /** Whether the row's numbers are consecutive years, as in "country,2019,2020". */
  private static boolean namesYears(Row row) {
    long[] years =
        row.cells().stream().filter(Decimals::isNumber).mapToLong(Numbers::parseIndex).toArray();
    return years.length > 1
        && years[0] >= 1800
        && years[0] <= 2200
        && IntStream.range(0, years.length).allMatch(k -> years[k] == years[0] + k);
  }

  /** Leaves out the empty cells after a separator that ends every row. */
  private static int usedWidth(List<Row> rows, int width) {
    return Math.max(1, Math.min(width, rows.stream().mapToInt(Row::used).max().orElse(1)));
  }

  private static Set<String> expectedNames(InputOptions options, int width) {
    Set<String> names = new HashSet<>();
    String label = options.label();
    if (label == null && options.trained().isEmpty()) {
      names.add("label");
    }
    long position = label == null ? -1 : Numbers.parseIndex(label);
    if (label != null && (position < 1 || position > width)) {
      names.add(Words.key(label));
    }
    if (options.model() != null) {
      for (Column column : options.model().columns()) {
        if (!column.name().isEmpty() && !Decimals.isNumber(column.name())) {
          names.add(Words.key(column.name()));
        }
      }
    }
    return names;
  }

  private static boolean isHeader(
      String file, Row first, List<Row> body, Set<String> expected, InputOptions options) {
    if (Preamble.names(first, expected)) {
      return true;
    }
    ModelHeader known = new ModelHeader(options);
    return switch (known.judge(first, body)) {
      case HEADER -> true;
      case ROW -> false;
      case EITHER -> throw undecided(file, first);
      case UNKNOWN -> isHeader(file, first, body);
    };
  }

  /** A header has words above columns of numbers. Where it could be a row, the user must say. */
  private static boolean isHeader(String file, Row first, List<Row> body) {
    int wordsAboveNumbers = 0;
    int recurring = 0;
    for (int position = 0; position < first.cells().size(); position++) {
      int column = position;
      String cell = first.cell(column);
      if (!Words.isMissing(cell) && !isNumber(cell)) {
        long numbers = body.stream().filter(row -> isNumber(row.cell(column))).count();
        wordsAboveNumbers += numbers > 0 && 2 * numbers >= body.size() ? 1 : 0;
        recurring += body.stream().anyMatch(row -> row.cell(column).equalsIgnoreCase(cell)) ? 1 : 0;
      }
    }
    if (first.cells().stream().allMatch(Words::isMissing) && !first.cells().isEmpty()) {
      return false;
    }
    if (first.numbers() == 0 && (wordsAboveNumbers > 0 || body.isEmpty())) {
      return true;
    }
    if ((first.cell(0).isEmpty() && countsFromZero(first, 1))
        || (wordsAboveNumbers > 0
            && (namesYears(first) || Preamble.names(first, Set.of("label"))))) {
      return true;
    }
    if (wordsAboveNumbers == 0
        && (first.numbers() > 0 || recurring > 0)
        && !countsFromZero(first, 0)) {
      return false;
    }
    throw undecided(file, first);
  }

  private static BadInputException undecided(String file, Row first) {
    return BadInputException.at(
        file,
        first.firstLine(),
        "this line ("
            + Words.quote(first.cells())
            + ") could be a header or a row of data; settle it with --header yes or --header no");
  }

  /** The names that pandas gives to the columns of an array. */
  private static boolean countsFromZero(Row row, int from) {
    for (int position = from; position < row.cells().size(); position++) {
      if (!row.cell(position).equals(Integer.toString(position - from))) {
        return false;
      }
    }
    return row.cells().size() >= 3;
  }

  /**
   * R's write.table gives the row names no cell in the header. Between commas they must be quoted
   * or words, since an unquoted decimal comma also makes one cell too many.
   */
  private static boolean lacksRowNames(List<String> names, List<Row> body, char separator) {
    Set<String> seen = new HashSet<>();
    List<Row> wider = body.stream().filter(row -> row.cells().size() == names.size() + 1).toList();
    for (Row row : wider) {
      boolean marked = separator != ',' || row.firstQuoted() || !Decimals.isNumber(row.cell(0));
      if (!marked || !seen.add(row.cell(0))) {
        return false;
      }
    }
    return 2 * wider.size() > body.size() && usedWidth(wider, names.size() + 1) > names.size();
  }
}
