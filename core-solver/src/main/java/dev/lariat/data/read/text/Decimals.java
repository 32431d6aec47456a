package dev.lariat.data.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a table writes its numbers.
 *
 * @param mark a point, a comma, or {@link #UNSETTLED}
 * @param stated whether the user named the mark, which settles that 1,234 or 1.234 is a thousand
 */
public record Decimals(char mark, boolean stated) implements Serializable {
  /** No cell shows which mark is meant, so only whole numbers can be read. */
  public static final char UNSETTLED = '\n';

  public static final Decimals POINT = new Decimals('.', false);
  public static final Decimals COMMA = new Decimals(',', false);

  private static final Pattern ONE_GROUP = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final String GROUPS =
      "[+-]?[1-9]\\d{0,2}([%s '’\u00A0\u202F\u2009])\\d{3}(?:\\1\\d{3}){0,9}(?:[%s]\\d*)?";
  private static final Pattern GROUPED_POINT = Pattern.compile(GROUPS.formatted(",", "."));
  private static final Pattern GROUPED_COMMA = Pattern.compile(GROUPS.formatted(".", ","));
  private static final Pattern GROUPED_WHOLE = Pattern.compile(GROUPS.formatted("", "\n"));

  /** Whether the text is a number with either mark. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(POINT.parse(text)) || !Double.isNaN(COMMA.parse(text));
  }

  /** Whether the text is like 1,234 or 1.234, whose mark may stand between thousands. */
  public static boolean isAmbiguous(String text) {
    return ONE_GROUP.matcher(text.replace('\u2212', '-')).matches();
  }

  /** The cell's number, or NaN. */
  public double parse(Cells cells, int cell) {
    double value = Numbers.parse(cells.content(), cells.from(cell), cells.to(cell), (byte) mark);
    return Double.isNaN(value) ? parse(cells.text(cell)) : value;
  }

  /** The number, which may have marks between its thousands, or NaN. */
  public double parse(String cell) {
    String text = cell.replace('\u2212', '-');
    if (text.isEmpty() || (text.charAt(0) > '9' || text.charAt(0) < '+')) {
      return Double.NaN;
    }
    double value = plain(text);
    if (!Double.isNaN(value) || (!stated && ONE_GROUP.matcher(text).matches())) {
      return value;
    }
    Matcher groups =
        (mark == '.' ? GROUPED_POINT : mark == ',' ? GROUPED_COMMA : GROUPED_WHOLE).matcher(text);
    return groups.matches() ? plain(text.replace(groups.group(1), "")) : Double.NaN;
  }

  /** Says why a text is not a usable number, beginning with the text in quotes. */
  public String fault(String text) {
    if (!isNumber(text) || !Double.isNaN(parse(text))) {
      return Numbers.fault(text);
    }
    if (isAmbiguous(text)) {
      return Words.quote(text)
          + " may have a decimal mark or a mark between thousands;"
          + " settle it with --decimal point or --decimal comma";
    }
    return Words.quote(text)
        + " does not have the decimal "
        + (mark == ',' ? "comma" : "point")
        + (stated ? " that --decimal names" : " of the other numbers (see --decimal)");
  }

  private double plain(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return Numbers.parse(bytes, 0, bytes.length, (byte) mark);
  }

  /** Counts the cells that show a mark. 1.234 and 1,234 could be thousands, and are only hints. */
  public static final class Evidence implements Serializable {
    private static final long serialVersionUID = 1;

    private long points;
    private long commas;
    private boolean pointHint;
    private boolean commaHint;

    public void add(String cell) {
      if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
        return;
      }
      String text = Signs.bare(cell);
      boolean point = !Double.isNaN(POINT.parse(text));
      boolean comma = !Double.isNaN(COMMA.parse(text));
      if (isAmbiguous(text)) {
        pointHint |= point;
        commaHint |= comma;
      } else {
        points += point ? 1 : 0;
        commas += comma ? 1 : 0;
      }
    }

    public void add(Evidence other) {
      points += other.points;
      commas += other.commas;
      pointHint |= other.pointHint;
      commaHint |= other.commaHint;
    }

    public boolean isSure() {
      return points + commas > 0;
    }

    /** Without a sure cell, semicolons go with decimal commas and other separators with points. */
    public Decimals verdict(char separator) {
      if (isSure()) {
        return commas > points ? COMMA : POINT;
      }
      if (separator != ';') {
        return POINT;
      }
      return pointHint ? new Decimals(UNSETTLED, false) : commaHint ? COMMA : POINT;
    }
  }
}
