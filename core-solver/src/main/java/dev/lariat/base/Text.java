package dev.lariat.base;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers for people, the same in every locale. {@code String.format} would slow a cold start. */
public final class Text {
  private Text() {}

  /** 1,659,016 */
  public static String count(long value) {
    StringBuilder digits = new StringBuilder(Long.toString(value));
    for (int at = digits.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  /** 1 row, 2 rows */
  public static String count(long value, String noun) {
    String plural = noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s";
    return count(value) + " " + (value == 1 ? noun : noun.endsWith("s") ? noun + "es" : plural);
  }

  /** At most so many significant digits, with an exponent only for the very large or small. */
  public static String number(double value, int digits) {
    return number(value, new MathContext(digits));
  }

  /** Two digits, rounded up, so that a bound stays one. */
  public static String bound(double value) {
    return number(value, new MathContext(2, RoundingMode.CEILING));
  }

  private static String number(double value, MathContext digits) {
    if (!Double.isFinite(value) || value == 0) {
      return Double.isNaN(value) ? "-" : value == 0 ? "0" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(digits).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -3 && exponent < Math.max(digits.getPrecision(), 6)) {
      return rounded.toPlainString();
    }
    return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** 0.42 s, 3 min 07 s, 2 h 05 min */
  public static String seconds(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      int decimals = seconds < 9.995 ? 2 : 1;
      return BigDecimal.valueOf(Math.round(seconds * Math.pow(10, decimals)), decimals) + " s";
    }
    return whole < 3600
        ? whole / 60 + " min " + twoDigits(whole % 60) + " s"
        : whole / 3600 + " h " + twoDigits(whole / 60 % 60) + " min";
  }

  /** 768 MB, in powers of 1,024. */
  public static String bytes(long bytes) {
    String[] units = {"bytes", "kB", "MB", "GB", "TB"};
    int unit = 0;
    double value = (double) bytes;
    for (; value >= 1000 && unit < units.length - 1; unit++) {
      value /= 1024;
    }
    return number(value, 3) + " " + units[unit];
  }

  public static String left(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }

  public static String right(String text, int width) {
    return " ".repeat(Math.max(0, width - text.length())) + text;
  }

  private static String twoDigits(long value) {
    return (value < 10 ? "0" : "") + value;
  }
}
