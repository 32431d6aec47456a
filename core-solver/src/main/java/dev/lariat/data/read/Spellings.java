package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How labels were first written. Every label is one double: a number is itself, and word k is the
 * code (k + 1) · 2⁴⁰⁰, which lies beyond every usable number.
 *
 * @param exact whether words that differ in letter case or spacing are different labels
 * @param merged the first few further spellings, each with the word that it was taken for
 */
record Spellings(
    List<String> words, Map<Double, String> numbers, boolean exact, Map<String, String> merged)
    implements Serializable {
  static final Spellings NONE = new Spellings(List.of(), Map.of(), false, Map.of());
  static final int MOST_WORDS = 100_000;
  static final int LONGEST_WORD = 1000;
  static final String TOO_LONG = " is longer than the limit of 1,000 characters";

  /** Numbers past the first so many are taken to be no classes, and lose their spelling. */
  private static final int MOST_NUMBERS = 256;

  private static final int MOST_MERGED = 12;

  private static final double WORD = 0x1p400;

  static boolean isWord(double label) {
    return label >= WORD;
  }

  static int wordIndex(double label) {
    return (int) (label / WORD) - 1;
  }

  String spell(double label) {
    if (isWord(label)) {
      return words.get(wordIndex(label));
    }
    String written = numbers.get(label);
    return written == null ? Numbers.spell(label) : written;
  }

  /** 1 for True and 0 for False, in any letter case, and else NaN. */
  static double truth(String word) {
    return word.equalsIgnoreCase("true") ? 1 : word.equalsIgnoreCase("false") ? 0 : Double.NaN;
  }

  /** The label as a number, where True and False are 1 and 0; NaN for any other word. */
  double value(double label) {
    return isWord(label) ? truth(words.get(wordIndex(label))) : label;
  }

  List<Remark> remarks() {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    merged.forEach(
        (other, first) ->
            groups.computeIfAbsent(first, w -> new ArrayList<>(List.of(w))).add(other));
    return groups.isEmpty()
        ? List.of()
        : List.of(Levels.merged("among the labels", groups.values()));
  }

  /** Equal for all spellings of one class. */
  static String key(String spelling) {
    double number = Numbers.parse(Words.trim(spelling).replace(',', '.'));
    return Double.isNaN(number) ? Words.key(spelling) : Numbers.spell(number);
  }

  /** Gathers spellings; the first of each label stays. */
  static final class Builder {
    private final List<String> words = new ArrayList<>();
    private final Map<String, Integer> indexByKey = new HashMap<>();
    private final Map<Double, String> numbers = new HashMap<>();
    private final Map<String, String> merged = new LinkedHashMap<>();
    private boolean exact;

    Builder exact(boolean apart) {
      exact = apart;
      return this;
    }

    double word(String word) {
      Integer known = indexByKey.putIfAbsent(exact ? word : Words.key(word), words.size());
      if (known == null) {
        words.add(word);
      } else if (merged.size() < MOST_MERGED && !words.get(known).equals(word)) {
        merged.putIfAbsent(word, words.get(known));
      }
      if (words.size() > MOST_WORDS) {
        throw new BadInputException(
            "the labels hold more than 100,000 different words, such as "
                + Words.quote(word)
                + "; does --label name the right column?");
      }
      return (known == null ? words.size() : known + 1) * WORD;
    }

    boolean lacks(double number) {
      return numbers.size() < MOST_NUMBERS && !numbers.containsKey(number);
    }

    void number(double number, String spelling) {
      if (lacks(number)) {
        numbers.put(number, spelling);
      }
    }

    /** Takes in all spellings, and returns the new code of each of their words. */
    double[] addAll(Spellings other) {
      exact |= other.exact;
      other.numbers.forEach(this::number);
      double[] codes = new double[other.words.size()];
      for (int k = 0; k < codes.length; k++) {
        codes[k] = word(other.words.get(k));
      }
      other.merged.keySet().forEach(this::word);
      return codes;
    }

    Spellings build() {
      return new Spellings(
          List.copyOf(words), new TreeMap<>(numbers), exact, new LinkedHashMap<>(merged));
    }
  }
}
