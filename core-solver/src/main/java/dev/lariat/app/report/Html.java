package dev.lariat.app.report;

import java.util.Formatter;
import java.util.Locale;

/** Markup. Whatever comes from a file passes through {@link #text} or {@link #name}. */
final class Html {
  private static final int LONGEST_NAME = 120;

  private Html() {}

  /** Fills a template, whatever the user's locale. */
  static String fill(String template, Object... values) {
    return new Formatter(Locale.ROOT).format(template, values).toString();
  }

  /** Safe between tags and in a quoted attribute. Control characters are spelled out. */
  static String text(String raw) {
    StringBuilder out = new StringBuilder();
    raw.codePoints()
        .forEach(
            point -> {
              if ("&<>\"'".indexOf(point) >= 0) {
                out.append("&#").append(point).append(';');
              } else if (Character.isISOControl(point) || reordersText(point)) {
                out.append(fill("\\u%04x", point));
              } else {
                out.appendCodePoint(point);
              }
            });
    return out.toString();
  }

  /** The same, cut short where it is very long. */
  static String name(String raw) {
    boolean fits = raw.codePointCount(0, raw.length()) <= LONGEST_NAME;
    return text(fits ? raw : raw.substring(0, raw.offsetByCodePoints(0, LONGEST_NAME)) + "…");
  }

  static String section(String title, String lead, String body) {
    return fill("<section>\n<h2>%s</h2>\n<p class=lead>%s</p>\n%s</section>\n", title, lead, body);
  }

  /** One line of a bar chart. The bar spans two shares of the full width, in a colour's class. */
  static String bar(String label, double from, double to, String colour, String value) {
    return fill(
        "<tr><th scope=row><bdi>%s</bdi><td class=track>"
            + "<i class=%s style=\"margin-left:%.1f%%;width:%.1f%%\"></i><td>%s\n",
        label, colour, 100 * from, 100 * (to - from), value);
  }

  static String bars(CharSequence lines) {
    return "<table class=bars>\n" + lines + "</table>\n";
  }

  private static boolean reordersText(int point) {
    return (point >= 0x202A && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
  }
}
