package dev.lariat.base.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads what {@link CsvWriter} wrote. It is strict where the readers of users' tables are lenient:
 * a last line without its line feed means that the file was cut short.
 */
public final class CsvReader {
  private static final int MAX_LINE = 1 << 24;

  private final String path;
  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private final List<String> cells = new ArrayList<>();
  private List<String> header = List.of();
  private int at;
  private int end;
  private long line;
  private long linesRead;

  private CsvReader(String path, Reader in) {
    this.path = path;
    this.in = in;
  }

  /** Calls the visitor with a reader that stands on each line below the header in turn. */
  public static void forEachLine(Storage storage, String path, Consumer<CsvReader> visitor) {
    try (Reader in = new InputStreamReader(storage.open(path, 0), UTF_8)) {
      CsvReader reader = new CsvReader(path, in);
      if (!reader.advance()) {
        throw reader.damaged("it is empty");
      }
      reader.header = reader.cells.stream().map(name -> name.replace("\uFEFF", "")).toList();
      while (reader.advance()) {
        if (reader.cells.size() != reader.header.size()) {
          throw reader.damaged(reader.cells.size() + " cells under " + reader.header.size());
        }
        visitor.accept(reader);
      }
    } catch (IOException failure) {
      throw Failures.reading(path, failure);
    }
  }

  boolean has(String column) {
    return header.contains(column);
  }

  public String text(String column) {
    return CsvSpelling.unguard(cell(column));
  }

  /** An empty cell is NaN. */
  public double number(String column) {
    String cell = cell(column);
    if (!cell.isEmpty() && !CsvSpelling.isNumber(cell) && !cell.matches("-?Infinity")) {
      throw damaged("the " + column + " is not a number");
    }
    return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
  }

  public long count(String column) {
    String cell = cell(column);
    try {
      return Long.parseLong(cell);
    } catch (NumberFormatException notWhole) {
      throw damaged("the " + column + " is not a whole number");
    }
  }

  BadInputException damaged(String cause) {
    return BadInputException.at(path, line, "the file is damaged: " + cause);
  }

  private String cell(String column) {
    int position = header.indexOf(column);
    if (position < 0) {
      throw damaged("it has no column \"" + column + "\"");
    }
    return cells.get(position);
  }

  private boolean advance() throws IOException {
    cells.clear();
    line = linesRead + 1;
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    int previous = -1;
    for (int length = 0; length < MAX_LINE; length++) {
      int c = read();
      if (c < 0) {
        if (length > 0) {
          throw damaged("it ends in the middle of a line");
        }
        return false;
      }
      linesRead += c == '\n' ? 1 : 0;
      if (c == '"') {
        if (!quoted && previous == '"') {
          cell.append('"');
        }
        quoted = !quoted;
      } else if (!quoted && (c == ',' || c == '\n')) {
        cells.add(cell.toString());
        cell.setLength(0);
        if (c == '\n') {
          return true;
        }
      } else if (quoted || c != '\r') {
        cell.append((char) c);
      }
      previous = c;
    }
    throw damaged("the line is too long");
  }

  private int read() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, in.read(buffer));
    }
    return at == end ? -1 : buffer[at++];
  }
}
