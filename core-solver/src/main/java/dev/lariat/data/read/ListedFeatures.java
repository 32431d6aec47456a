package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The rows of a side file, on their way from names and indices to checked ids. */
final class ListedFeatures {
  private record Listed(long id, String word, double value, long line) {}

  private final String file;
  private final FeatureNames names;
  private final List<Listed> known = new ArrayList<>();
  private final List<Listed> unknown = new ArrayList<>();

  /** For the key of each unknown name, the features of the names file that have that key. */
  private final Map<String, Map<Long, String>> learnt = new HashMap<>();

  ListedFeatures(String file, FeatureNames names) {
    this.file = file;
    this.names = names;
  }

  /** An index, also as pandas writes it among gaps (3.0), or −1. */
  static long index(String word) {
    return Numbers.parseIndex(Levels.textKey(word));
  }

  /** A name comes before an index, and the name of a category stands for all its levels. */
  void add(String word, double value, long line) {
    long[] ids = names.idsOfColumn(word);
    if (ids.length == 0 && index(word) >= 0) {
      ids = new long[] {index(word)};
    }
    for (long id : ids) {
      known.add(new Listed(id, word, value, line));
    }
    if (ids.length == 0) {
      unknown.add(new Listed(-1, word, value, line));
      learnt.put(Words.key(word), new HashMap<>());
    }
  }

  boolean hasUnknownNames() {
    return !unknown.isEmpty();
  }

  void learn(String name, long id) {
    Map<Long, String> alike = learnt.get(Words.key(name));
    if (alike != null) {
      alike.put(id, name);
    }
  }

  /** The value of each feature, which must be listed once. */
  Coefficients values(UnaryOperator<long[]> present) {
    resolve(present, Comparator.comparingLong(Listed::id));
    return new Coefficients(
        known.stream().mapToLong(Listed::id).toArray(),
        known.stream().mapToDouble(Listed::value).toArray());
  }

  /** The ascending features of each value, by ascending value. A pair must be listed once. */
  List<long[]> byValue(UnaryOperator<long[]> present) {
    resolve(present, Comparator.comparingDouble(Listed::value).thenComparingLong(Listed::id));
    return known.stream()
        .collect(Collectors.groupingBy(Listed::value, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(rows -> rows.stream().mapToLong(Listed::id).toArray())
        .toList();
  }

  private void resolve(UnaryOperator<long[]> present, Comparator<Listed> order) {
    for (Listed row : unknown) {
      known.add(new Listed(learntId(row), row.word, row.value, row.line));
    }
    known.sort(order.thenComparingLong(Listed::line));
    for (int k = 1; k < known.size(); k++) {
      if (order.compare(known.get(k), known.get(k - 1)) == 0) {
        throw fault(known.get(k), "is listed twice, first on line " + known.get(k - 1).line);
      }
    }
    long[] found =
        present.apply(known.stream().mapToLong(Listed::id).sorted().distinct().toArray());
    for (Listed row : known) {
      // A table's column of zeros has no entries, and is a feature all the same.
      if (Arrays.binarySearch(found, row.id) < 0 && !names.isColumn(row.id)) {
        throw fault(row, "does not occur in the data");
      }
    }
  }

  private long learntId(Listed row) {
    Map<Long, String> alike = learnt.getOrDefault(Words.key(row.word), Map.of());
    List<Long> exact =
        alike.keySet().stream().filter(id -> row.word.equals(alike.get(id))).toList();
    List<Long> ids = exact.isEmpty() ? List.copyOf(alike.keySet()) : exact;
    if (ids.size() != 1) {
      throw fault(
          row,
          ids.isEmpty()
              ? "is unknown: it is neither an index nor the name of a feature"
              : "is the name of several features; give its index");
    }
    return ids.get(0);
  }

  private BadInputException fault(Listed row, String cause) {
    return BadInputException.at(
        file, row.line, "the feature " + Words.quote(row.word) + " " + cause);
  }
}
