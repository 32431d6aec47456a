package dev.lariat.app.report;

import dev.lariat.base.Text;

/** The numbers of {@link Text} in a page's typography. */
final class Figures {
  private Figures() {}

  static String number(double value, int digits) {
    return typeset(Text.number(value, digits));
  }

  static String bound(double value) {
    return typeset(Text.bound(value));
  }

  static String count(long value) {
    return Text.count(value);
  }

  static String count(long value, String noun) {
    return Text.count(value, noun);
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

  private static String typeset(String plain) {
    return plain.equals("-") ? "unknown" : plain.replace("inf", "∞").replace('-', '−');
  }
}
