package dev.lariat.data.read;

import dev.lariat.data.read.text.Words;
import java.util.regex.Pattern;

/** The words with which spreadsheets and people name a row that sums up the others. */
final class Totals {
  private static final int LONGEST = 60;

  private static final Pattern WORD =
      Pattern.compile(
          "((.+ |sub-?)?totals?|total (g[eé]n[eé]ral|geral)|totale|totaal|sum|summa|somme|suma"
              + "|(gesamt|zwischen)?summe|gesamt(ergebnis)?|insgesamt|итого|всего|合计|总计|合計)"
              + " ?:?",
          Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);

  /** The most bytes of the words that are not in ASCII. */
  private static final int LONGEST_FOREIGN = 10;

  private Totals() {}

  /** Whether a cell could be such a word, which spares nearly all cells their decoding. */
  static boolean mayBe(byte[] bytes, int from, int to) {
    if (to - from < 3 || to - from > LONGEST) {
      return false;
    }
    byte last = bytes[to - 1];
    if (last < 'A') {
      return last == ':' || (last < 0 && to - from <= LONGEST_FOREIGN);
    }
    int before = bytes[to - 2] | 32;
    return switch (last | 32) {
      case 'l' -> before == 'a';
      case 's' -> before == 'l' || before == 'i';
      case 'm' -> before == 'u';
      case 'a', 't' -> before == 'm';
      // "totale", but not the "male" and "female" that fill whole columns.
      case 'e' -> before == 'm' || (before == 'l' && (bytes[from] | 32) == 't');
      default -> false;
    };
  }

  static boolean isWord(String text) {
    return text.length() <= LONGEST && WORD.matcher(text).matches();
  }

  static Remark warning(String word) {
    return Remark.warning(
        Words.quote(word) + " looks like a row of totals, and is fitted as data; delete it if so");
  }
}
