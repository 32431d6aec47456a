package dev.lariat.data.read;

import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Signs;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one column, counted by their form: a word, a plain number (the empty form), True or
 * False, or a number with some sign. From all rows it follows what the column is.
 */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  static final String WORD = "word";

  /** These two fit columns of True and False, and 0 also fits any sign. */
  private static final String ZERO = "0";

  private static final String ONE = "1";

  /** Above this share of different words, a column names its rows rather than groups them. */
  private static final double MOSTLY_DIFFERENT = 0.8;

  private static final int FEW_CELLS = 20;

  /** How Excel and LibreOffice write a formula that failed. */
  private static final Pattern ERROR = Pattern.compile("#[A-Z/0_]+[!?]|#{3,}|Err:\\d+");

  /** A cell for a message. Its place is known once its row has ended. */
  static final class Example implements Serializable {
    private static final long serialVersionUID = 1;

    final String text;
    Origin.Place place = Origin.NONE.last();

    Example(String text) {
      this.text = text;
    }
  }

  /** The cells of one form or one spelling; {@code kept} leaves out those of dropped rows. */
  static final class Count implements Serializable {
    private static final long serialVersionUID = 1;

    final String form;
    long cells;
    long kept;

    Count(String form) {
      this.form = form;
    }
  }

  final Map<String, Count> forms = new LinkedHashMap<>();
  final Map<String, Example> examples = new LinkedHashMap<>();

  /** In the order of their first rows; empty once they have become too many. */
  final Map<String, Count> spellings = new LinkedHashMap<>();

  boolean tooMany;

  /** The first number that cannot be read, for its size or its decimal mark. */
  @Nullable Example unreadable;

  static String form(String text) {
    if (Decimals.isNumber(text)) {
      return "";
    }
    if (!Double.isNaN(Spellings.truth(text))) {
      return Reading.TRUTH;
    }
    Signs.Signed signed = Signs.split(text);
    return signed == null ? WORD : signed.sign();
  }

  /** Counts a cell, and returns the count of its spelling. */
  Count add(String text, Decimals decimals, Function<String, Example> example) {
    Count count = spellings.get(text);
    if (count == null) {
      String trimmed = Words.trim(text);
      String form = form(trimmed);
      if (!form.equals(WORD) && !form.equals(Reading.TRUTH)) {
        double value = decimals.parse(Signs.bare(trimmed));
        unreadable =
            unreadable == null && !Numbers.usable(value) ? example.apply(trimmed) : unreadable;
        form = !form.isEmpty() ? form : value == 0 ? ZERO : value == 1 ? ONE : form;
      }
      examples.computeIfAbsent(form, first -> example.apply(trimmed));
      count = new Count(form);
      if (!tooMany) {
        spellings.put(text, count);
      }
    }
    count.cells++;
    forms.computeIfAbsent(count.form, Count::new).cells++;
    return count;
  }

  /** Takes in the rows that follow. */
  void add(Tally next) {
    next.forms.forEach((form, count) -> merge(forms, form, count));
    next.examples.forEach(examples::putIfAbsent);
    unreadable = unreadable == null ? next.unreadable : unreadable;
    if (tooMany || next.tooMany) {
      forget();
    } else {
      next.spellings.forEach((text, count) -> merge(spellings, text, count));
    }
  }

  void forget() {
    tooMany = true;
    spellings.clear();
  }

  long cells() {
    return forms.values().stream().mapToLong(count -> count.cells).sum();
  }

  long cells(String form) {
    Count count = forms.get(form);
    return count == null ? 0 : count.cells;
  }

  /** The unit of most cells that are not words. */
  String unit() {
    String most =
        forms.values().stream()
            .filter(count -> !List.of(WORD, ZERO, ONE).contains(count.form))
            .max(Comparator.comparingLong(count -> count.cells))
            .map(count -> count.form)
            .orElse("");
    return most.equals(Reading.TRUTH) || cells(most) >= cells(ONE) + cells("") ? most : "";
  }

  /** The first cell that is no number in the column's unit, or null. */
  @Nullable Example misfit() {
    String unit = unit();
    boolean oneFits = unit.isEmpty() || unit.equals(Reading.TRUTH);
    for (Map.Entry<String, Example> first : examples.entrySet()) {
      String form = first.getKey();
      if (!form.equals(unit) && !form.equals(ZERO) && !(form.equals(ONE) && oneFits)) {
        return first.getValue();
      }
    }
    return null;
  }

  /**
   * Whether words outweigh numbers, both in cells and in different values. True and False are words
   * beside other words, and a spreadsheet's error is never one.
   */
  boolean isWords() {
    long words = cells(WORD) + cells(Reading.TRUTH);
    if (cells(WORD) == 0 || 2 * words < cells()) {
      return false;
    }
    long errors =
        different(count -> count.form.equals(WORD)).stream().filter(Tally::isError).count();
    long wordy = different(count -> count.form.equals(WORD)).size() - errors;
    long truths = different(count -> count.form.equals(Reading.TRUTH)).size();
    return tooMany || (wordy > 0 && 2 * (wordy + truths) > spellings.size());
  }

  /** Whether the words are nearly all different, as ids and free text are. */
  boolean isMostlyDifferent(long rows) {
    long cells = cells();
    return tooMany
        || (spellings.size() > Math.max(2, MOSTLY_DIFFERENT * cells)
            && (cells >= FEW_CELLS || 2 * cells > rows));
  }

  /** The different words. */
  List<String> words() {
    return different(count -> count.form.equals(WORD));
  }

  /** The spellings of each level of the rows that are kept, in the alphabetical order of levels. */
  List<List<String>> levels(Reading reading) {
    Map<String, List<String>> byKey = new TreeMap<>();
    for (String text : different(count -> count.kept > 0)) {
      String key =
          reading.exact() ? Levels.textKey(text) + '\0' + text : Levels.key(text, reading.mark());
      byKey.computeIfAbsent(key, first -> new ArrayList<>()).add(text);
    }
    return List.copyOf(byKey.values());
  }

  Example example(String form) {
    return Objects.requireNonNull(examples.get(form));
  }

  static boolean isError(String word) {
    return ERROR.matcher(word).matches();
  }

  private List<String> different(Predicate<Count> test) {
    return spellings.entrySet().stream()
        .filter(spelling -> test.test(spelling.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static void merge(Map<String, Count> counts, String key, Count next) {
    Count sum = counts.computeIfAbsent(key, first -> new Count(next.form));
    sum.cells += next.cells;
    sum.kept += next.kept;
  }
}
