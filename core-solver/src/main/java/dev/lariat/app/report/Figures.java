package dev.lariat.app.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers as a person reads them. */
final class Figures {
  private Figures() {}

  static String number(double value, int digits) {
    return rounded(value, digits, RoundingMode.HALF_EVEN);
  }

  /** Two digits, rounded up so that a bound stays one. */
  static String bound(double value) {
    return rounded(value, 2, RoundingMode.UP);
  }

  static String count(long value) {
    return Html.fill("%,d", value);
  }

  /** A count with its noun, which takes an s unless the count is 1. */
  static String count(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  static String seconds(double value) {
    if (value < 1) {
      return number(1000 * value, value < 0.1 ? 2 : 3) + " ms";
    }
    if (value < 600) {
      return number(value, 3) + " s";
    }
    return value < 7200 ? number(value / 60, 3) + " min" : number(value / 3600, 3) + " h";
  }

  private static String rounded(double value, int digits, RoundingMode mode) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "unknown" : value > 0 ? "∞" : "−∞";
    }
    BigDecimal near =
        BigDecimal.valueOf(value).round(new MathContext(digits, mode)).stripTrailingZeros();
    int exponent = near.precision() - near.scale() - 1;
    String plain =
        exponent >= -3 && exponent < 6
            ? near.toPlainString()
            : near.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    return plain.replace('-', '−');
  }
}
