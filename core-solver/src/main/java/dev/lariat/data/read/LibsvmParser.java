package dev.lariat.data.read;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import java.util.function.Consumer;

/**
 * Parses lines {@code label [qid:n] index:value ... [# comment]}. The methods are small and called
 * often, so that a cold JVM compiles them within the first megabyte.
 */
final class LibsvmParser {
  private final Lines lines;
  private final RowBuilder rows;
  private final boolean needsLabels;
  private final byte mark;

  LibsvmParser(
      Lines lines, Consumer<RowBlock> sink, boolean needsLabels, char mark, boolean exact) {
    this.lines = lines;
    this.rows =
        new RowBuilder(sink, lines.split().file().name(), lines.split().start() == 0, null, null);
    rows.keepClassesApart(exact);
    this.needsLabels = needsLabels;
    this.mark = (byte) mark;
  }

  void parse() {
    while (lines.next()) {
      line(lines.bytes());
    }
    rows.flush(lines.number());
  }

  private void line(byte[] bytes) {
    int from = skipSpaces(bytes, lines.from());
    int to = tokenEnd(bytes, from);
    if (from == to) {
      lines.finish(from);
      lines.countBlank();
      return;
    }
    boolean labelled = find(bytes, from, to, ':') == to;
    if (!labelled && needsLabels) {
      throw lines.fault("the row has no label: it begins with " + quote(from, to));
    }
    double label = labelled ? label(bytes, from, to) : Double.NaN;
    lines.finish(entries(bytes, labelled ? to : from));
    long repeated = rows.sortRow();
    if (repeated >= 0) {
      throw lines.fault("the index " + repeated + " occurs twice in the row");
    }
    rows.endRow(label, 1, 0, lines.number(), lines.number());
  }

  private int entries(byte[] bytes, int from) {
    int at = from;
    while (true) {
      byte b = bytes[at];
      if (b == ' ' || b == '\t') {
        at++;
      } else if (b == '#' || Lines.isEnd(b)) {
        return at;
      } else {
        at = entry(bytes, at);
      }
    }
  }

  /** The common entry: a short index, and a short value without an exponent. */
  private int entry(byte[] bytes, int from) {
    int at = from;
    long id = 0;
    char digit;
    while ((digit = (char) (bytes[at] - '0')) <= 9) {
      id = id * 10 + digit;
      at++;
    }
    if (bytes[at] != ':' || at == from || at - from > 18) {
      return anyEntry(bytes, from);
    }
    int colon = at++;
    // Without a branch: signs are as good as random in much data.
    int negative = bytes[at] == '-' ? 1 : 0;
    at += negative;
    int first = at;
    long mantissa = 0;
    while ((digit = (char) (bytes[at] - '0')) <= 9) {
      mantissa = mantissa * 10 + digit;
      at++;
    }
    int point = at;
    int decimals = 0;
    if (bytes[at] == mark) {
      while ((digit = (char) (bytes[++at] - '0')) <= 9) {
        mantissa = mantissa * 10 + digit;
      }
      decimals = at - point - 1;
    }
    if (point == first || at - first > 15 || (bytes[at] != ' ' && !Lines.isEnd(bytes[at]))) {
      return anyValue(bytes, id, colon, at);
    }
    // Both numbers are exact doubles, so the quotient is correctly rounded.
    rows.add(id, mantissa / Numbers.powerOfTen(decimals) * (1 - 2 * negative));
    return at;
  }

  private int anyValue(byte[] bytes, long id, int colon, int reached) {
    int to = tokenEnd(bytes, reached);
    double value = Numbers.parse(bytes, colon + 1, to, mark);
    rows.add(id, Numbers.usable(value) ? value : oddValue(id, Words.decode(bytes, colon + 1, to)));
    return to;
  }

  private double oddValue(long id, String text) {
    double value = mark == '.' ? Numbers.parse(text) : Double.NaN;
    if (Numbers.usable(value)) {
      return value;
    }
    if (text.isEmpty()) {
      throw lines.fault("the index " + id + " has no value after its colon");
    }
    boolean comma = mark == '.' && text.matches("[+-]?\\d+,\\d+");
    throw lines.fault(
        "at index "
            + id
            + " the value "
            + Numbers.fault(text)
            + (comma ? "; --decimal comma reads decimal commas" : ""));
  }

  private int anyEntry(byte[] bytes, int from) {
    int to = tokenEnd(bytes, from);
    int colon = find(bytes, from, to, ':');
    if (colon == to) {
      throw notAPair(from, to);
    }
    long id = Numbers.parseIndex(bytes, bytes[from] == '+' ? from + 1 : from, colon);
    if (id >= 0) {
      return anyValue(bytes, id, colon, colon);
    }
    if (colon - from == 3 && new String(bytes, from, 3, US_ASCII).equalsIgnoreCase("qid")) {
      return to;
    }
    throw lines.fault(
        "the index of " + quote(from, to) + " is not a whole number from 0 to " + Long.MAX_VALUE);
  }

  private double label(byte[] bytes, int from, int to) {
    double number = Numbers.parse(bytes, from, to, mark) + 0.0;
    if (!Numbers.usable(number)) {
      return oddLabel(Words.trim(Words.decode(bytes, from, to)));
    }
    if (rows.lacksSpelling(number)) {
      rows.spell(number, Words.decode(bytes, from, to));
    }
    return number;
  }

  private double oddLabel(String text) {
    double number = Numbers.parse(text) + 0.0;
    if (mark == '.' && Numbers.usable(number)) {
      return number;
    }
    if (!needsLabels && Words.isMissing(text)) {
      return Double.NaN;
    }
    if (text.indexOf(',') >= 0) {
      throw lines.fault(
          "multi-label rows are not supported, and this one has the labels "
              + Words.quote(text)
              + (mark == '.' ? " (for a decimal comma give --decimal comma)" : ""));
    }
    if (!Double.isNaN(number)
        || Numbers.spellsNotFinite(text)
        || text.chars().anyMatch(Character::isISOControl)) {
      throw lines.fault("the label " + Numbers.fault(text));
    }
    if (Words.isMissing(text)) {
      throw lines.fault("the label is missing: it reads " + Words.quote(text));
    }
    if (text.length() > Spellings.LONGEST_WORD) {
      throw lines.fault("the label " + Words.quote(text) + Spellings.TOO_LONG);
    }
    return rows.word(text);
  }

  private BadInputException notAPair(int from, int to) {
    return lines.fault(quote(from, to) + " is not a pair index:value");
  }

  private String quote(int from, int to) {
    return Words.quote(Words.decode(lines.bytes(), from, Math.min(to, from + 400)));
  }

  private static int skipSpaces(byte[] bytes, int from) {
    int at = from;
    while (bytes[at] == ' ' || bytes[at] == '\t') {
      at++;
    }
    return at;
  }

  /** A # inside a word is part of it (C#); at the start or after a digit it opens a comment. */
  private static int tokenEnd(byte[] bytes, int from) {
    int at = from;
    for (byte b = bytes[at]; b != ' ' && b != '\t' && !Lines.isEnd(b); b = bytes[++at]) {
      if (b == '#' && (at == from || (bytes[at - 1] >= '0' && bytes[at - 1] <= '9'))) {
        break;
      }
    }
    return at;
  }

  private static int find(byte[] bytes, int from, int to, char wanted) {
    int at = from;
    while (at < to && bytes[at] != wanted) {
      at++;
    }
    return at;
  }
}
