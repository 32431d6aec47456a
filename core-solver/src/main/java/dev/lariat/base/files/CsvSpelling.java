package dev.lariat.base.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.regex.Pattern;

/** How numbers and users' text are spelled in the CSV files that Lariat writes. */
public final class CsvSpelling {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

  private CsvSpelling() {}

  /** The shortest decimal that reads back as the same double, on any JDK. NaN is empty. */
  public static String number(double value) {
    return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
  }

  /**
   * A cell that a spreadsheet shows as text: an apostrophe goes before what could be a formula. So
   * that {@link #unguard} is the exact inverse, one also goes before text that looks guarded.
   */
  public static String text(String text) {
    String guarded = needsGuard(text) ? "'" + text : text;
    return needsQuotes(guarded) ? '"' + guarded.replace("\"", "\"\"") + '"' : guarded;
  }

  /** The text that {@link #text} was given, from the cell without its quotes. */
  static String unguard(String cell) {
    return cell.startsWith("'") && needsGuard(cell) ? cell.substring(1) : cell;
  }

  static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  private static boolean needsGuard(String text) {
    int at = 0;
    while (at < text.length() && (text.charAt(at) == '\'' || text.charAt(at) <= ' ')) {
      at++;
    }
    return at < text.length()
        && "=+-@".indexOf(text.charAt(at)) >= 0
        && !isNumber(text.substring(at));
  }

  /** Semicolons and tabs are quoted too, since some spreadsheets would start a new cell there. */
  private static boolean needsQuotes(String text) {
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == ',' || c == '"' || c == ';' || c < ' ') {
        return true;
      }
    }
    return text.startsWith(" ") || text.endsWith(" ");
  }
}
