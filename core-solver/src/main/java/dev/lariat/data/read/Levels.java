package dev.lariat.data.read;

import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Words;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** The levels of one category, and which spellings stand for each. */
final class Levels {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)(e[+-]?\\d{1,2})?");
  private static final Pattern PADDED = Pattern.compile("0\\d+");
  private static final int LONGEST_NUMBER = 40;
  private static final int SHOWN_GROUPS = 6;
  private static final int NONE = -1;

  private final Reading reading;
  private final Map<String, Integer> bySpelling = new HashMap<>();
  private final List<String> levels;
  private final Map<String, Integer> byKey = new HashMap<>();

  private final BitSet inspected = new BitSet();
  private final BitSet totals = new BitSet();

  Levels(Column column) {
    this.reading = column.reading();
    this.levels = column.levels();
    for (int level = 0; level < levels.size(); level++) {
      bySpelling.put(levels.get(level), level);
    }
  }

  /** Whether a level is a word like "Total". Each is looked at once. */
  boolean namesTotals(int level) {
    if (!inspected.get(level)) {
      inspected.set(level);
      totals.set(level, Totals.isWord(levels.get(level)));
    }
    return totals.get(level);
  }

  /** The level that is spelled just so, or −1. */
  int spelled(String text) {
    return bySpelling.getOrDefault(text, NONE);
  }

  /**
   * The level that a further spelling stands for, or −1. The stricter likeness comes first, since a
   * model may hold both 2.5 and 2.50, or 7 and 007.
   */
  int alike(String text) {
    if (byKey.isEmpty()) {
      for (int level = 0; level < levels.size(); level++) {
        for (String key : keys(levels.get(level))) {
          byKey.merge(key, level, (one, other) -> NONE);
        }
      }
    }
    for (String key : keys(text)) {
      int level = byKey.getOrDefault(key, NONE);
      if (level != NONE) {
        return level;
      }
    }
    return NONE;
  }

  private List<String> keys(String text) {
    String value = "#" + value(Words.trim(text), reading.mark());
    return reading.exact()
        ? List.of(value)
        : List.of("=" + textKey(text), "~" + key(text, reading.mark()), value);
  }

  /** Equal for the spellings of one level. Codes such as 007 keep their leading zeros. */
  static String key(String text, char mark) {
    String key = textKey(text);
    return key.startsWith("0") && PADDED.matcher(key).matches() ? key : value(key, mark);
  }

  /** Overlooks letter case, spacing, and the ".0" that pandas adds once a column has a gap. */
  static String textKey(String text) {
    String key = Words.key(text);
    boolean whole = (key.endsWith(".0") || key.endsWith(",0")) && key.matches("-?\\d+.0");
    return whole ? key.substring(0, key.length() - 2) : key;
  }

  /** The warning for spellings that were taken for one. */
  static Remark merged(String where, Collection<List<String>> groups) {
    StringJoiner shown = new StringJoiner("; ");
    groups.stream().limit(SHOWN_GROUPS).forEach(group -> shown.add(Words.quote(group)));
    if (groups.size() > SHOWN_GROUPS) {
      shown.add("and " + (groups.size() - SHOWN_GROUPS) + " more");
    }
    return Remark.warning(
        where + ", these spellings count as one: " + shown + " (--exact-levels keeps them apart)");
  }

  /** A number's plainest spelling, with every digit of a long code, or else the text. */
  private static String value(String text, char mark) {
    if (text.isEmpty() || text.length() > LONGEST_NUMBER || text.charAt(0) > '9') {
      return text;
    }
    String number = text.replace('E', 'e');
    if (!NUMBER.matcher(number).matches()
        || (text.indexOf(mark) < 0 && Decimals.isAmbiguous(text))) {
      return text;
    }
    return new BigDecimal(number.replace(',', '.')).stripTrailingZeros().toPlainString();
  }
}
