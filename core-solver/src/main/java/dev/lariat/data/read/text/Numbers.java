package dev.lariat.data.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/** Decimal numbers, correctly rounded. What is no decimal number is NaN, without an exception. */
public final class Numbers {
  /** Sums of squares of larger values could overflow. */
  public static final double LARGEST = 1e100;

  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final Set<String> NOT_FINITE = Set.of("nan", "inf", "infinity", "∞");

  private Numbers() {}

  /** Reads [sign] digits [mark digits] [e [sign] digits], where the mark is a point or a comma. */
  public static double parse(byte[] bytes, int from, int to, byte mark) {
    int at = from < to && isSign(bytes[from]) ? from + 1 : from;
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (bytes[at] == mark && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int exponent = at == to ? 0 : exponent(bytes, at, to);
    if (digits == 0 || exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    int scale = exponent - (point < 0 ? 0 : at - point - 1);
    if (digits > 15 || Math.abs(scale) > 22) {
      return parseLong(bytes, from, to, point);
    }
    // Both factors are exact doubles, so the one rounding is the right one (Clinger).
    double value = scale < 0 ? mantissa / POWERS_OF_TEN[-scale] : mantissa * POWERS_OF_TEN[scale];
    return bytes[from] == '-' ? -value : value;
  }

  /** Reads a number with a decimal point. The typographic minus counts as a minus. */
  public static double parse(String text) {
    byte[] bytes = text.replace('\u2212', '-').getBytes(UTF_8);
    return parse(bytes, 0, bytes.length, (byte) '.');
  }

  /** Reads a whole number from 0 to 2⁶³ − 1, or returns −1. */
  public static long parseIndex(byte[] bytes, int from, int to) {
    long index = 0;
    for (int at = from; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit < 0 || digit > 9 || index > (Long.MAX_VALUE - digit) / 10) {
        return -1;
      }
      index = index * 10 + digit;
    }
    return from < to ? index : -1;
  }

  public static long parseIndex(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return parseIndex(bytes, 0, bytes.length);
  }

  /** 10 to a power from 0 to 22, which is exact. */
  public static double powerOfTen(int power) {
    return POWERS_OF_TEN[power];
  }

  /** False for NaN, the infinities and magnitudes above {@link #LARGEST}. */
  public static boolean usable(double value) {
    return Math.abs(value) <= LARGEST;
  }

  /** Whether the text spells NaN or an infinity. */
  public static boolean spellsNotFinite(String text) {
    int from = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    return NOT_FINITE.contains(text.substring(from).toLowerCase(Locale.ROOT));
  }

  /** Says why a text is not a usable number, beginning with the text in quotes. */
  public static String fault(String text) {
    if (spellsNotFinite(text)) {
      return Words.quote(text) + " is not a finite number";
    }
    return Words.quote(text)
        + (Double.isNaN(parse(text.replace(',', '.'))) || usable(parse(text.replace(',', '.')))
            ? " is not a number"
            : " is beyond the limit of 1e100; rescale the column");
  }

  /** The number as a person would write it: whole numbers have no point. */
  public static String spell(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  private static boolean isSign(byte b) {
    return b == '-' || b == '+';
  }

  private static int exponent(byte[] bytes, int from, int to) {
    int at = from + 1 < to && isSign(bytes[from + 1]) ? from + 2 : from + 1;
    if ((bytes[from] | 0x20) != 'e' || at == to) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit < 0 || digit > 9) {
        return Integer.MIN_VALUE;
      }
      exponent = Math.min(exponent * 10 + digit, 100_000_000);
    }
    return bytes[from + 1] == '-' ? -exponent : exponent;
  }

  private static double parseLong(byte[] bytes, int from, int to, int point) {
    if (point < 0 || bytes[point] == '.') {
      return JavaDoubleParser.parseDouble(bytes, from, to - from);
    }
    byte[] copy = Arrays.copyOfRange(bytes, from, to);
    copy[point - from] = '.';
    return JavaDoubleParser.parseDouble(copy);
  }
}
