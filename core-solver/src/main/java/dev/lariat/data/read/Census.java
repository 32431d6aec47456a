package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What only a pass over all rows can tell: the levels of categories and the sizes of vectors. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_LEVELS = 1_000_000;

  /** A level costs some hundred bytes in each of the maps that it passes through. */
  private static final int BYTES_PER_LEVEL = 1600;

  private final String file;
  private final Map<Integer, Map<String, String>> spellingByKey = new HashMap<>();
  private final Map<Integer, Long> sizes = new HashMap<>();
  private int levels;
  private long bytes;

  public Census(TablePlan plan) {
    this.file = plan.file();
  }

  /** Joins the censuses of consecutive splits. A level keeps its first spelling. */
  public static Census join(TablePlan plan, List<Census> parts) {
    Census all = new Census(plan);
    for (Census part : parts) {
      part.spellingByKey.forEach(
          (column, found) -> found.forEach((key, level) -> all.level(plan, column, key, level)));
      part.sizes.forEach(all::size);
    }
    return all;
  }

  /** Equal for the spellings of one level. pandas writes 3 as 3.0 once a column has a gap. */
  static String key(String level) {
    String key = Words.key(level);
    boolean whole = (key.endsWith(".0") || key.endsWith(",0")) && key.matches("-?\\d+.0");
    return whole ? key.substring(0, key.length() - 2) : key;
  }

  void level(TablePlan plan, int column, String key, String spelling) {
    if (spellingByKey.computeIfAbsent(column, c -> new HashMap<>()).putIfAbsent(key, spelling)
        != null) {
      return;
    }
    bytes += BYTES_PER_LEVEL + 16L * spelling.length();
    if (++levels > MOST_LEVELS || bytes > Runtime.getRuntime().maxMemory()) {
      throw BadInputException.in(
          file,
          "%s brings the categories to more levels than %s; --ignore it if it identifies rows"
              .formatted(
                  ColumnNames.describe(plan.columns().get(column).name(), column),
                  levels > MOST_LEVELS ? "the limit of 1,000,000" : "this heap can hold"));
    }
  }

  void size(int column, long size) {
    sizes.merge(column, size, Math::max);
  }

  /** The number of elements of the longest vector in a column. */
  public long size(int column) {
    return sizes.getOrDefault(column, 0L);
  }

  /** In alphabetical order, so that the order of the rows does not matter. */
  List<String> levels(int column) {
    return List.copyOf(new TreeMap<>(spellingByKey.getOrDefault(column, Map.of())).values());
  }
}
