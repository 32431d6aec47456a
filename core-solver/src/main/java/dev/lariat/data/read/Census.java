package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.Tally.Example;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What only a pass over all rows can tell: a split's words, gaps, spreads and sizes of vectors. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_LEVELS = 1_000_000;

  /** A column with more different words is a category only if a flag says so. */
  static final int MOST_UNDECLARED = 100_000;

  /** A level costs some hundred bytes in each of the maps that it passes through. */
  private static final int BYTES_PER_LEVEL = 1600;

  private static final int MOST_LABELS = 3;

  private final transient TablePlan plan;

  /** The columns of unknown kind whose cells are all counted, as those of categories are. */
  private final BitSet listed;

  /** The other columns of numbers in which some cell is no such number. */
  final BitSet misfits = new BitSet();

  final Map<Integer, Tally> tallies = new TreeMap<>();
  private final @Nullable Tally[] byColumn;
  final @Nullable Moments[] moments;

  /** The first gap of each column that the rule for missing values does not mend. */
  final Map<Integer, Example> gaps = new LinkedHashMap<>();

  /** The words that were taken to mean "missing", and the columns that had any. */
  final Set<String> missingWords = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  final BitSet withMissingWords = new BitSet();

  /** The first few different labels. */
  final Set<String> labels = new LinkedHashSet<>();

  long rows;

  private final Map<Integer, Long> sizes = new HashMap<>();
  private final List<Example> examples = new ArrayList<>();
  private Origin.Place end = Origin.NONE.last();
  private int placed;
  private long levels;
  private long bytes;
  private final transient List<Tally.Count> ofRow = new ArrayList<>();
  private transient @Nullable Function<String, BadInputException> fault;

  Census(TablePlan plan, BitSet listed) {
    this.plan = plan;
    this.listed = listed;
    this.byColumn = new Tally[plan.columns().size()];
    this.moments = new Moments[plan.columns().size()];
  }

  /** The number of elements of the longest vector in a column. */
  public long size(int column) {
    return sizes.getOrDefault(column, 0L);
  }

  /** Takes in the census of the next split. */
  void add(Census next) {
    next.examples.forEach(example -> example.place = example.place.after(end));
    end = next.end.after(end);
    misfits.or(next.misfits);
    next.tallies.forEach((column, tally) -> tally(column).add(tally));
    for (int column = 0; column < moments.length; column++) {
      Moments later = next.moments[column];
      if (later != null) {
        moments(column).add(later);
      }
    }
    next.gaps.forEach(gaps::putIfAbsent);
    missingWords.addAll(next.missingWords);
    withMissingWords.or(next.withMissingWords);
    next.labels.forEach(this::label);
    rows += next.rows;
    next.sizes.forEach(this::size);
    recount();
  }

  void begin(String file, boolean atStart, Function<String, BadInputException> faults) {
    this.end = new Origin.Place(file, 0, atStart);
    this.fault = faults;
  }

  boolean lists(int column) {
    return listed.get(column);
  }

  void cell(int column, String text, Decimals decimals) {
    Tally tally = tally(column);
    if (text.length() > Spellings.LONGEST_WORD || text.indexOf(0) >= 0) {
      tally.forget();
    }
    Tally.Count count = tally.add(text, decimals, this::example);
    ofRow.add(count);
    if (count.cells == 1 && !tally.tooMany) {
      bytes += bytes(text);
      if (++levels > MOST_LEVELS
          || bytes > Runtime.getRuntime().maxMemory()
          || (lists(column) && tally.spellings.size() > MOST_UNDECLARED)) {
        recount();
      }
    }
  }

  void number(int column, double value) {
    moments(column).add(value);
  }

  void misfit(int column) {
    misfits.set(column);
  }

  void gap(int column, String shown) {
    if (!gaps.containsKey(column)) {
      gaps.put(column, example(shown));
    }
  }

  void missingWord(int column, String word) {
    if (!word.isEmpty() && plan.columns().get(column).reading().missingValues() == null) {
      missingWords.add(word);
      withMissingWords.set(column);
    }
  }

  void size(int column, long size) {
    sizes.merge(column, size, Math::max);
  }

  /** {@code line} is 0 in a format without lines, whose faults name the row instead. */
  void endRow(long line, boolean kept, @Nullable String labelWord, double label) {
    for (; placed < examples.size(); placed++) {
      examples.get(placed).place =
          line > 0 || fault == null
              ? new Origin.Place(end.file(), line, end.anchored())
              : new Origin.Place(
                  String.valueOf(fault.apply("").getMessage()).replaceFirst(": $", ""), 0, false);
    }
    for (int k = 0; kept && k < ofRow.size(); k++) {
      ofRow.get(k).kept++;
    }
    ofRow.clear();
    if (kept && labels.size() < MOST_LABELS && (labelWord != null || !Double.isNaN(label))) {
      label(labelWord == null ? Numbers.spell(label) : labelWord);
    }
    if (++rows % RowBlock.FULL == 0) {
      RowLimit.requireInTask(end.file(), rows);
    }
  }

  void end(long lines) {
    end = new Origin.Place(end.file(), lines, end.anchored());
  }

  Tally tally(int column) {
    Tally known = byColumn[column];
    if (known == null) {
      known = new Tally();
      byColumn[column] = known;
      tallies.put(column, known);
    }
    return known;
  }

  private Moments moments(int column) {
    Moments known = moments[column];
    if (known == null) {
      known = new Moments();
      moments[column] = known;
    }
    return known;
  }

  private void label(String word) {
    if (labels.size() < MOST_LABELS
        && !labels.contains(word)
        && labels.stream().noneMatch(word::equalsIgnoreCase)) {
      labels.add(word);
    }
  }

  private Example example(String text) {
    Example example = new Example(text);
    examples.add(example);
    return example;
  }

  private static long bytes(String spelling) {
    return BYTES_PER_LEVEL + 16L * spelling.length();
  }

  /** Forgets the words of undeclared columns, the most numerous first, until the rest fit. */
  private void recount() {
    while (true) {
      levels = 0;
      bytes = 0;
      int largest = -1;
      for (Map.Entry<Integer, Tally> entry : tallies.entrySet()) {
        int column = entry.getKey();
        Tally tally = entry.getValue();
        if (lists(column) && tally.spellings.size() > MOST_UNDECLARED) {
          tally.forget();
        }
        levels += tally.spellings.size();
        bytes += tally.spellings.keySet().stream().mapToLong(Census::bytes).sum();
        if (largest < 0 || tally.spellings.size() > tally(largest).spellings.size()) {
          largest = column;
        }
      }
      if (levels <= MOST_LEVELS && bytes <= Runtime.getRuntime().maxMemory()) {
        return;
      }
      if (plan.columns().get(largest).kind() == Kind.CATEGORY) {
        throw BadInputException.in(
            plan.file(),
            "%s brings the categories to more levels than %s; --ignore it if it identifies rows"
                .formatted(
                    plan.describe(largest),
                    levels > MOST_LEVELS ? "the limit of 1,000,000" : "this heap can hold"));
      }
      tally(largest).forget();
    }
  }
}
