package dev.lariat.data.read.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers with a per cent or currency sign: 7%, -$5, $-5, ($5.00), R$ 5 and 5,00 €. */
public final class Signs {
  private static final int LONGEST = 64;
  private static final String SPACE = "[ \u00A0\u202F]*";
  private static final String CURRENCY = "[A-Z]{0,2}\\p{Sc}";
  private static final Pattern BEFORE =
      Pattern.compile("([-+\u2212]?)(" + CURRENCY + "|%)" + SPACE + "(.+)");
  private static final Pattern AFTER = Pattern.compile("(.+?)" + SPACE + "(" + CURRENCY + "|%)");

  /** A cell taken apart. */
  public record Signed(String sign, String number) {}

  private Signs() {}

  /** Null unless the cell is a number with one such sign. */
  public static @Nullable Signed split(String cell) {
    if (cell.length() > LONGEST || !hasSign(cell)) {
      return null;
    }
    // Accountants put a negative amount in brackets.
    boolean bracketed = cell.startsWith("(") && cell.endsWith(")");
    String text = bracketed ? cell.substring(1, cell.length() - 1) : cell;
    String minus = bracketed ? "-" : "";
    Matcher before = BEFORE.matcher(text);
    Matcher after = AFTER.matcher(text);
    Signed signed =
        before.matches()
            ? new Signed(before.group(2), minus + before.group(1) + before.group(3))
            : after.matches() ? new Signed(after.group(2), minus + after.group(1)) : null;
    return signed != null && Decimals.isNumber(signed.number) ? signed : null;
  }

  /** The cell's number without its sign, or else the cell. */
  public static String bare(String cell) {
    Signed signed = split(cell);
    return signed == null ? cell : signed.number;
  }

  private static boolean hasSign(String cell) {
    for (int at = 0; at < cell.length(); at++) {
      char c = cell.charAt(at);
      if (c == '%' || c == '$' || (c > 127 && Character.getType(c) == Character.CURRENCY_SYMBOL)) {
        return true;
      }
    }
    return false;
  }
}
