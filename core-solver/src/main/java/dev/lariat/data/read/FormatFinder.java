package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Compression;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.TextFile;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its first bytes, and names the files that Lariat does not read. */
final class FormatFinder {
  private static final String SAVE_AS_CSV = "; save the table as CSV";
  private static final int LINES = 30;

  private FormatFinder() {}

  /**
   * Null where the content fits LIBSVM and a table alike: one word a line.
   *
   * @param tableExpected whether one line that is not LIBSVM makes a table, whose times of day
   *     would otherwise pass for pairs
   */
  static @Nullable Format of(Storage storage, TextFile file, boolean tableExpected) {
    String head = file.head(storage);
    if (head.startsWith("PAR1") && head.chars().limit(16).anyMatch(c -> c < '\t' || c == 0x15)) {
      if (file.compression() != Compression.NONE) {
        throw BadInputException.in(file.name(), "this is Parquet inside an archive; unpack it");
      }
      return Format.PARQUET;
    }
    String text = head.substring(head.startsWith("\357\273\277") ? 3 : 0).stripLeading();
    if (text.startsWith("{")
        && text.substring(0, Math.min(200, text.length())).contains("\"lariatRecipe\"")) {
      return Format.RECIPE;
    }
    String foreign = foreign(head, text);
    if (foreign != null) {
      throw BadInputException.in(file.name(), "this is " + foreign);
    }
    return MarketHeader.begins(text) ? Format.MATRIX_MARKET : libsvmOrTable(text, tableExpected);
  }

  private static @Nullable String foreign(String head, String text) {
    if (head.startsWith("PK\3\4")) {
      return head.contains("xl/")
              || head.contains("[Content_Types]")
              || head.contains("spreadsheet")
          ? "a spreadsheet workbook" + SAVE_AS_CSV
          : "a zip archive; unpack it, or use gzip, bzip2, xz or zstd";
    }
    if (head.startsWith("\320\317\021\340")) {
      return "a spreadsheet workbook or another Office file" + SAVE_AS_CSV;
    }
    if (head.startsWith("ustar", 257) && isBinary(head)) {
      return "a tar archive; unpack it and give the folder";
    }
    if (head.startsWith("%PDF-") || isBinary(head)) {
      return "a binary file, not LIBSVM, a table, Parquet or Matrix Market";
    }
    if (text.startsWith("<?xml") || startsWith(text, "<!doctype") || startsWith(text, "<html")) {
      return "XML or a web page, not LIBSVM, a table, Parquet or Matrix Market";
    }
    boolean json =
        (text.startsWith("{") && text.substring(1).stripLeading().startsWith("\""))
            || (text.startsWith("[") && text.substring(1).stripLeading().startsWith("{"));
    return json ? "JSON, not LIBSVM, a table, Parquet or Matrix Market" : null;
  }

  private static boolean isBinary(String head) {
    int controls = 0;
    for (int i = 0; i < Math.min(head.length(), 1024); i++) {
      char c = head.charAt(i);
      controls += c == 0 ? 16 : c < '\t' || (c > '\r' && c < '\032') ? 1 : 0;
    }
    return controls > 4 + Math.min(head.length(), 1024) / 32;
  }

  /** The lines vote, so that one bad line is reported by the right parser. */
  private static @Nullable Format libsvmOrTable(String text, boolean tableExpected) {
    int pairs = 0;
    int cells = 0;
    StringTokenizer lines = new StringTokenizer(text, "\r\n");
    while (lines.hasMoreTokens() && pairs + cells < LINES) {
      StringTokenizer tokens = new StringTokenizer(lines.nextToken(), " \t");
      String first = tokens.hasMoreTokens() ? tokens.nextToken() : "#";
      String second = tokens.hasMoreTokens() ? tokens.nextToken() : "#";
      if (first.startsWith("#")) {
        continue;
      }
      if (second.startsWith("#")) {
        boolean separated = first.contains(",") || first.contains(";") || first.contains("|");
        cells += separated ? 1 : 0;
        pairs += !separated && isPair(first) ? 1 : 0;
      } else {
        // In "2024-05-01 12:30,7" the second word is a time and the next cell.
        boolean alone = !second.contains(",") || Decimals.isNumber(first);
        boolean pair =
            isPair(second) && (alone || (tokens.hasMoreTokens() && isPair(tokens.nextToken())));
        pairs += pair ? 1 : 0;
        cells += pair ? 0 : 1;
      }
    }
    if (pairs + cells == 0) {
      return null;
    }
    return cells > (tableExpected ? 0 : pairs) ? Format.CSV : Format.LIBSVM;
  }

  private static boolean isPair(String token) {
    int colon = token.indexOf(':');
    return colon > 0
        && colon == token.lastIndexOf(':')
        && token.lastIndexOf(',', colon) < 0
        && token.indexOf(';') < 0
        && token.indexOf('"') < 0;
  }

  private static boolean startsWith(String text, String prefix) {
    return text.regionMatches(true, 0, prefix, 0, prefix.length());
  }
}
