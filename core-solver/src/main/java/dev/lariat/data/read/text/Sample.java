package dev.lariat.data.read.text;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The first lines of a table, from which its dialect is found. */
public final class Sample {
  private static final int LINES = 200;
  private static final int FEWEST_LINES = 5;
  private static final int BYTES = 1 << 18;

  /** In order of preference: the later ones are common inside cells. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',', ' ');

  private final Storage storage;
  private final TextFile file;
  private final byte[] bytes;
  private final boolean complete;

  /**
   * A record, which has no cells where its quotes make no sense.
   *
   * @param joined see {@link Cells#joined}
   */
  public record Row(
      long firstLine, long lastLine, List<String> cells, boolean firstQuoted, String joined) {
    /** The number of cells up to the last that has content. */
    public int used() {
      int used = cells.size();
      while (used > 0 && cells.get(used - 1).isEmpty()) {
        used--;
      }
      return used;
    }

    public int filled() {
      return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    public int numbers() {
      return (int) cells.stream().filter(cell -> Decimals.isNumber(Signs.bare(cell))).count();
    }

    public String cell(int position) {
      return position < cells.size() ? cells.get(position) : "";
    }

    public boolean isComment() {
      return !firstQuoted && cell(0).startsWith("#");
    }
  }

  public Sample(Storage storage, TextFile file) {
    this.storage = storage;
    this.file = file;
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    long most = Math.min(16L * BYTES, Runtime.getRuntime().maxMemory() / 128);
    try (Lines lines = new Lines(storage, file.whole())) {
      int counted = 0;
      boolean more = lines.next();
      while (more && counted < LINES && copy.size() < (counted < FEWEST_LINES ? most : BYTES)) {
        int end = lines.finish(lines.from());
        copy.write(lines.bytes(), lines.from(), end - lines.from());
        copy.write('\n');
        counted += end > lines.from() && lines.bytes()[lines.from()] != '#' ? 1 : 0;
        more = lines.next();
      }
      this.complete = !more;
    }
    this.bytes = copy.toByteArray();
  }

  /** Whether the sample is the whole file. */
  public boolean isComplete() {
    return complete;
  }

  public boolean isUtf8() {
    return Words.isUtf8(bytes, 0, bytes.length);
  }

  /** The records. Where none can be cut, throws the first fault. */
  public List<Row> rows(char separator) {
    return rows(Dialect.of(separator));
  }

  public List<Row> rows(Dialect dialect) {
    List<BadInputException> faults = new ArrayList<>();
    List<Row> rows = rows(dialect, faults);
    requireNarrow(faults);
    if (!faults.isEmpty() && faults.size() == rows.size()) {
      throw faults.get(0);
    }
    return rows;
  }

  /** The records, with no cells in those that cannot be cut. */
  public List<Row> rowsIfAny(Dialect dialect) {
    return rows(dialect, new ArrayList<>());
  }

  /** The separator that gives the most rows of one width and the most cells that are numbers. */
  public char separator() {
    return separator(Dialect.of(Cells.NONE));
  }

  /** The dialect that cuts the lines best. What is null is found from them. */
  public Dialect dialect(
      @Nullable Character separator, @Nullable Character quote, @Nullable Character escape) {
    Dialect usual = dialect(separator, quote == null ? '"' : quote.charValue(), escape);
    if (quote != null || isRegular(usual)) {
      return usual;
    }
    // Much TSV has no quoting at all, and Weka quotes with apostrophes.
    Dialect unquoted = dialect(separator, Dialect.NO_QUOTE, escape);
    if (unquoted.separator() == '\t' && isRegular(unquoted)) {
      return unquoted;
    }
    Dialect apostrophes = occurs('\'') ? dialect(separator, '\'', escape) : usual;
    return apostrophes.separator() != Cells.NONE && isRegular(apostrophes) ? apostrophes : usual;
  }

  private boolean occurs(char character) {
    for (byte b : bytes) {
      if (b == character) {
        return true;
      }
    }
    return false;
  }

  private Dialect dialect(@Nullable Character separator, char quote, @Nullable Character escape) {
    Dialect quoting = new Dialect(Cells.NONE, quote, escape == null ? quote : escape);
    Dialect escaped = quoting.withEscape('\\');
    if (escape == null && quote != Dialect.NO_QUOTE && occurs('\\')) {
      escaped = escaped.withSeparator(separator == null ? separator(escaped) : separator);
      if (backslashVotes(new Lines(storage, file, bytes), escaped) > 0) {
        return escaped;
      }
    }
    return quoting.withSeparator(separator == null ? separator(quoting) : separator);
  }

  /** The sum of {@link Dialect#backslashVote} over the lines, which this closes. */
  public static long backslashVotes(Lines lines, Dialect dialect) {
    long votes = 0;
    try (lines) {
      while (lines.next()) {
        votes += dialect.backslashVote(lines.bytes(), lines.from(), lines.finish(lines.from()));
      }
    }
    return votes;
  }

  private char separator(Dialect quoting) {
    char best = Cells.NONE;
    double bestScore = 0;
    List<BadInputException> faults = new ArrayList<>();
    for (char separator : SEPARATORS) {
      double score = occurs(separator) ? score(rows(quoting.withSeparator(separator), faults)) : 0;
      if (score > bestScore) {
        best = separator;
        bestScore = score;
      }
    }
    if (best == Cells.NONE) {
      requireNarrow(faults);
    }
    return best;
  }

  /** A row past the limit of cells must not pass for a title, or for one long cell. */
  private static void requireNarrow(List<BadInputException> faults) {
    for (BadInputException fault : faults) {
      if (String.valueOf(fault.getMessage()).contains(Cells.TOO_WIDE)) {
        throw fault;
      }
    }
  }

  /** Whether every quote makes sense, and all rows below the first full one have its width. */
  private boolean isRegular(Dialect dialect) {
    if (dialect.quote() == '"' && !occurs('"') && !occurs('\'')) {
      return true;
    }
    List<BadInputException> faults = new ArrayList<>();
    List<Row> rows = rows(dialect, faults);
    int width = width(rows);
    return faults.isEmpty()
        && rows.stream()
            .dropWhile(row -> row.cells.size() != width)
            .allMatch(row -> row.cells.size() == width);
  }

  /** The usual number of cells. Titles are outvoted: rows with numbers count more. */
  public static int width(List<Row> rows) {
    Map<Integer, Integer> votes = new HashMap<>();
    int width = 1;
    int most = 0;
    for (Row row : rows) {
      if (row.cells.size() > 1) {
        int weight = row.isComment() ? 0 : row.numbers() > 0 ? 3 : 2;
        int vote = votes.merge(row.cells.size(), weight, Integer::sum);
        if (vote > most || (vote == most && row.cells.size() > width)) {
          most = vote;
          width = row.cells.size();
        }
      }
    }
    return width;
  }

  private static double score(List<Row> rows) {
    int width = width(rows);
    int fitting = 0;
    int fromFirst = 0;
    int several = 0;
    double numbers = 0;
    double filled = 0;
    for (Row row : rows) {
      if (row.cells.size() == width) {
        fitting++;
        numbers += row.numbers();
        filled += row.filled();
      }
      fromFirst += fitting > 0 ? 1 : 0;
      several += fitting > 0 && row.cells.size() > 1 ? 1 : 0;
    }
    return width == 1 || 2 * several < fromFirst
        ? 0
        : (double) fitting / rows.size() + numbers / Math.max(filled, 1);
  }

  private List<Row> rows(Dialect dialect, List<BadInputException> faults) {
    List<Row> rows = new ArrayList<>();
    try (Cells cells = new Cells(new Lines(storage, file, bytes), dialect, 0)) {
      while (true) {
        List<String> texts = new ArrayList<>();
        try {
          if (!cells.next()) {
            return rows;
          }
          for (int cell = 0; cell < cells.count(); cell++) {
            texts.add(cells.text(cell));
          }
        } catch (BadInputException fault) {
          faults.add(fault);
        }
        rows.add(
            new Row(
                cells.firstLine(),
                cells.lines().number(),
                texts,
                cells.firstQuoted(),
                cells.joined()));
      }
    }
  }
}
