package dev.lariat.data.read;

import dev.lariat.data.read.text.Words;
import java.util.regex.Pattern;

/** The words with which spreadsheets and people name a row that sums up the others. */
final class Totals {
  static final int LONGEST = 60;

  private static final Pattern WORD =
      Pattern.compile(
          "((.+ |sub-?)?totals?|total (g[eé]n[eé]ral|geral)|totale|totaal|sum|summa|somme|suma"
              + "|(gesamt|zwischen)?summe|gesamt(ergebnis)?|insgesamt|итого|всего|合计|总计|合計)"
              + " ?:?",
          Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);

  /** The last letters of the words in ASCII, which spare most cells the pattern. */
  private static final String ENDINGS = "lsemat:LSEMAT";

  private Totals() {}

  /** Whether a text that ends with this byte or character could be such a word. */
  static boolean mayEndWith(int last) {
    return last < 0 || last > 127 || ENDINGS.indexOf(last) >= 0;
  }

  static boolean isWord(String text) {
    return text.length() > 1
        && text.length() <= LONGEST
        && mayEndWith(text.charAt(text.length() - 1))
        && hasStem(text)
        && WORD.matcher(text).matches();
  }

  static Remark warning(String word) {
    return Remark.warning(
        Words.quote(word) + " looks like a row of totals, and is fitted as data; delete it if so");
  }

  private static boolean hasStem(String text) {
    for (int at = 0; at + 1 < text.length(); at++) {
      int first = text.charAt(at) | 32;
      int second = text.charAt(at + 1) | 32;
      if (first > 127
          || (first == 't' && second == 'a')
          || ((first == 'u' || first == 'o' || first == 'a') && second == 'm')) {
        return true;
      }
    }
    return false;
  }
}
