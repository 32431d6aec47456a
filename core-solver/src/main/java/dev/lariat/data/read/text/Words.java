package dev.lariat.data.read.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/** Users' text: how it is decoded, compared and shown in a message. */
public final class Words {
  private static final int SHOWN_CHARACTERS = 60;
  private static final int SHOWN_WORDS = 12;
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "null", "\\n", "?", ".");

  private Words() {}

  /** Reads UTF-8, and any bytes that are not UTF-8 as Windows-1252. */
  public static String decode(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') < 0) {
      return text;
    }
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer source = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer decoded = CharBuffer.allocate(to - from);
    while (decoder.decode(source, decoded, true).isError()) {
      decoded.put(new String(new byte[] {source.get()}, Charset.forName("windows-1252")));
    }
    return decoded.flip().toString();
  }

  public static boolean isUtf8(byte[] bytes, int from, int to) {
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from));
      return true;
    } catch (CharacterCodingException notUtf8) {
      return false;
    }
  }

  /** Removes spaces from both ends, the no-break and zero-width ones too. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (to > from && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** Equal for texts that differ only in letter case, spacing or the composition of accents. */
  public static String key(String text) {
    String trimmed = trim(text);
    StringBuilder key = new StringBuilder(trimmed.length());
    boolean ascii = true;
    for (int i = 0; i < trimmed.length(); i++) {
      char c = trimmed.charAt(i);
      ascii &= c < 128;
      if (!isSpace(c)) {
        key.append(c);
      } else if (!isSpace(trimmed.charAt(i - 1))) {
        key.append(' ');
      }
    }
    // The detour through upper case makes ß equal to SS.
    String plain =
        ascii
            ? key.toString()
            : Normalizer.normalize(key, Normalizer.Form.NFC).toUpperCase(Locale.ROOT);
    return plain.toLowerCase(Locale.ROOT);
  }

  /** Whether a cell is empty or holds one of the usual marks for a missing value. */
  public static boolean isMissing(String cell) {
    // No mark begins with a digit, or with a letter other than n.
    char first = cell.isEmpty() ? 'n' : cell.charAt(0);
    return cell.length() <= 4
        && "nN#<\\?.".indexOf(first) >= 0
        && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** The text in quotes, cut short, with control characters escaped. */
  public static String quote(String text) {
    boolean cut = text.length() > SHOWN_CHARACTERS;
    return '"' + printable(cut ? text.substring(0, SHOWN_CHARACTERS) + "..." : text) + '"';
  }

  /** The first few words, quoted, with commas between. */
  public static String quote(List<String> words) {
    StringJoiner joined = new StringJoiner(", ");
    words.stream().limit(SHOWN_WORDS).forEach(word -> joined.add(quote(word)));
    int more = words.size() - SHOWN_WORDS;
    return more > 0 ? joined + " and " + more + " more" : joined.toString();
  }

  /** The text as one word of a POSIX shell. */
  public static String forShell(String text) {
    String shown = printable(text);
    return shown.matches("[\\p{L}\\p{N}_,./:@%+=-]+")
        ? shown
        : "'" + shown.replace("'", "'\\''") + "'";
  }

  /** The text with every character escaped that could steer a terminal. */
  public static String printable(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int type = Character.getType(c);
      if (type == Character.CONTROL
          || type == Character.FORMAT
          || type == Character.LINE_SEPARATOR
          || type == Character.PARAGRAPH_SEPARATOR) {
        shown.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        shown.append(c);
      }
    }
    return shown.toString();
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }
}
