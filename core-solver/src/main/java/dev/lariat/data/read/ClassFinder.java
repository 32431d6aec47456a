package dev.lariat.data.read;

import dev.lariat.data.read.text.Words;
import dev.lariat.objective.loss.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns labels into classes. */
final class ClassFinder {
  private ClassFinder() {}

  static RowLabels.Classes all(RowLabels rows) {
    double[] distinct = distinct(rows.labels, rows.weights());
    List<String> names = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (double label : distinct) {
      (Spellings.isWord(label) ? words : names).add(rows.spellings.spell(label));
    }
    words.sort(Comparator.comparing(Words::key).thenComparing(Comparator.naturalOrder()));
    names.addAll(words);
    if (names.size() < 2) {
      throw rows.origin.fault(
          "there is only one class, "
              + Words.quote(names)
              + (rows.weights == null ? "" : ", among the rows with a weight above 0")
              + "; a classifier needs two");
    }
    int[] numbers = match(rows, names);
    for (int row = 0; row < numbers.length; row++) {
      numbers[row] = Math.max(numbers[row], 0);
    }
    return new RowLabels.Classes(List.copyOf(names), numbers);
  }

  static RowLabels.TwoClasses two(RowLabels rows, @Nullable String positive) {
    RowLabels.Classes classes = all(rows);
    List<String> names = classes.names();
    if (names.size() > 2) {
      throw rows.origin.fault(
          "there are "
              + names.size()
              + " classes ("
              + Words.quote(names)
              + "); more than two need --multiclass ovr");
    }
    int plus = positive == null ? 1 : position(positions(names), positive);
    if (plus < 0) {
      throw rows.origin.fault(
          "--positive-label "
              + Words.quote(String.valueOf(positive))
              + " is neither of the classes "
              + Words.quote(names));
    }
    double[] signs = new double[rows.rows()];
    for (int row = 0; row < signs.length; row++) {
      signs[row] = classes.numbers()[row] == plus ? 1 : -1;
    }
    return new RowLabels.TwoClasses(
        names.get(1 - plus), names.get(plus), new Targets(signs, rows.weights(), rows.offsets()));
  }

  static int[] match(RowLabels rows, List<String> classes) {
    Map<String, Integer> positions = positions(classes);
    double[] distinct = distinct(rows.labels, null);
    int[] classOf = new int[distinct.length];
    for (int k = 0; k < distinct.length; k++) {
      classOf[k] = position(positions, rows.spellings.spell(distinct[k]));
    }
    int[] numbers = new int[rows.rows()];
    for (int row = 0; row < numbers.length; row++) {
      numbers[row] =
          rows.has(row) ? classOf[Arrays.binarySearch(distinct, rows.labels[row] + 0.0)] : -1;
    }
    return numbers;
  }

  /** The class that is spelled so, or else the only one that is spelled alike, or −1. */
  private static int position(Map<String, Integer> positions, String label) {
    return positions.getOrDefault(
        '=' + label, positions.getOrDefault('~' + Spellings.key(label), -1));
  }

  private static Map<String, Integer> positions(List<String> classes) {
    Map<String, Integer> positions = new HashMap<>();
    for (int k = 0; k < classes.size(); k++) {
      positions.put('=' + classes.get(k), k);
      positions.merge('~' + Spellings.key(classes.get(k)), k, (one, other) -> -1);
    }
    return positions;
  }

  /** The different labels of the rows that count, ascending. Adding 0 turns −0 into 0. */
  private static double[] distinct(double[] labels, double @Nullable [] weights) {
    double[] found = new double[labels.length];
    int count = 0;
    for (int row = 0; row < labels.length; row++) {
      double label = labels[row] + 0.0;
      // Passing over the last two found leaves nothing to sort where there are two classes.
      boolean recent =
          (count > 0 && found[count - 1] == label) || (count > 1 && found[count - 2] == label);
      if (!recent && !Double.isNaN(label) && (weights == null || weights[row] > 0)) {
        found[count++] = label;
      }
    }
    Arrays.sort(found, 0, count);
    int kept = 0;
    for (int k = 0; k < count; k++) {
      if (kept == 0 || found[k] != found[kept - 1]) {
        found[kept++] = found[k];
      }
    }
    return Arrays.copyOf(found, kept);
  }
}
