package dev.lariat.data.read.text;

import java.io.Serializable;

/**
 * How lines are cut into cells. A quote within quotes may always be written twice.
 *
 * @param quote an ASCII character, or {@link #NO_QUOTE}
 * @param escape what stands before a quote within quotes; the quote itself in RFC 4180
 */
public record Dialect(char separator, char quote, char escape) implements Serializable {
  /** Quotes are text like any other. */
  public static final char NO_QUOTE = '\0';

  /** RFC 4180, with any separator. */
  public static Dialect of(char separator) {
    return new Dialect(separator, '"', '"');
  }

  public Dialect withSeparator(char other) {
    return new Dialect(other, quote, escape);
  }

  public Dialect withEscape(char other) {
    return new Dialect(separator, quote, other);
  }

  /** Whether a line ends within quotes, given whether it begins within them. */
  public boolean endsQuoted(byte[] bytes, int from, int to, boolean quoted) {
    return (walk(bytes, from, to, quoted) & 1) != 0;
  }

  /** Whether each quoted cell of a line closes, and ends there. */
  private boolean isSound(byte[] bytes, int from, int to) {
    return walk(bytes, from, to, false) == 0;
  }

  /** 1 if a line makes sense only with backslash escapes, −1 if only without them, and else 0. */
  public int backslashVote(byte[] bytes, int from, int to) {
    for (int at = from; at < to - 1; at++) {
      if (bytes[at] == '\\' && bytes[at + 1] == quote) {
        return Boolean.compare(
            withEscape('\\').isSound(bytes, from, to), withEscape(quote).isSound(bytes, from, to));
      }
    }
    return 0;
  }

  /** Whether the byte at this position, within quotes, makes the next one plain text. */
  boolean escapes(byte[] bytes, int at) {
    return bytes[at] == escape
        && (bytes[at + 1] == quote || (escape != quote && bytes[at + 1] == escape));
  }

  /** Bit 0 says that the line ends within quotes, and bit 1 that text follows a closing quote. */
  private int walk(byte[] bytes, int from, int to, boolean quoted) {
    boolean inside = quoted;
    boolean mayOpen = !quoted;
    boolean closed = false;
    int trailing = 0;
    for (int at = from; at < to && quote != NO_QUOTE; at++) {
      byte b = bytes[at];
      if (inside && escapes(bytes, at)) {
        at++;
      } else if (inside) {
        inside = b != quote;
        // A doubled quote closes and opens again.
        mayOpen = true;
        closed = true;
      } else if (b == quote) {
        inside = mayOpen;
      } else if (b == separator || (separator == Cells.SPACES && b == '\t')) {
        mayOpen = true;
        closed = false;
      } else if (b != ' ' && b != '\t') {
        mayOpen = false;
        trailing |= closed ? 2 : 0;
      }
    }
    return trailing | (inside ? 1 : 0);
  }
}
