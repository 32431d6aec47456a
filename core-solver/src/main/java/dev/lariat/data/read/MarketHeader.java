package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/**
 * The banner and the size line of a Matrix Market file.
 *
 * @param mirror what an entry is multiplied by across the diagonal: 1, −1, or 0 for no symmetry
 * @param stored how many entries the file must list
 * @param lines the lines up to and with the size line
 */
record MarketHeader(
    String banner,
    boolean array,
    boolean pattern,
    int mirror,
    long rows,
    long columns,
    long stored,
    long lines)
    implements Serializable {
  private static final long MOST_ENTRIES = 1L << 33;

  static boolean begins(String text) {
    return text.regionMatches(true, 0, "%%MatrixMarket", 0, 14)
        || text.regionMatches(true, 0, "%MatrixMarket", 0, 13);
  }

  static MarketHeader read(Storage storage, TextFile file) {
    try (Lines lines = new Lines(storage, file.whole())) {
      List<String> banner = words(lines, false);
      requireBanner(lines, banner);
      boolean array = banner.get(2).equals("array");
      int mirror = banner.get(4).equals("general") ? 0 : banner.get(4).equals("symmetric") ? 1 : -1;
      List<String> sizeLine = words(lines, true);
      long[] sizes = sizeLine.stream().mapToLong(Numbers::parseIndex).filter(n -> n >= 0).toArray();
      if (sizes.length != sizeLine.size() || sizes.length != (array ? 2 : 3)) {
        throw lines.fault(
            "the size line must give the numbers of rows"
                + (array ? " and columns" : ", columns and entries")
                + ", but reads "
                + Words.quote(String.join(" ", sizeLine)));
      }
      if (sizes[0] > RowLabels.MOST_ROWS) {
        throw lines.fault(sizes[0] + " rows are declared; the limit is " + RowLabels.MOST_ROWS);
      }
      if (mirror != 0 && sizes[0] != sizes[1]) {
        throw lines.fault("a " + banner.get(4) + " matrix must be square");
      }
      double cells = (double) sizes[0] * (double) sizes[1];
      double stored =
          !array ? sizes[2] : mirror == 0 ? cells : (cells + (double) mirror * sizes[0]) / 2;
      if (stored > MOST_ENTRIES) {
        throw lines.fault("more entries are declared than the limit of " + MOST_ENTRIES);
      }
      return new MarketHeader(
          String.join(" ", banner.subList(2, 5)),
          array,
          banner.get(3).equals("pattern"),
          mirror,
          sizes[0],
          sizes[1],
          (long) stored,
          lines.number());
    }
  }

  private static void requireBanner(Lines lines, List<String> banner) {
    if (banner.contains("complex") || banner.contains("hermitian")) {
      throw lines.fault("complex matrices are not supported, only real, integer and pattern ones");
    }
    if (banner.size() != 5
        || !banner.get(1).equals("matrix")
        || !List.of("coordinate", "array").contains(banner.get(2))
        || !List.of("real", "double", "integer", "unsigned-integer", "pattern")
            .contains(banner.get(3))
        || !List.of("general", "symmetric", "skew-symmetric").contains(banner.get(4))
        || (banner.contains("array") && banner.contains("pattern"))) {
      throw lines.fault(
          "the banner must read \"%%MatrixMarket matrix\", then coordinate or array, then real,"
              + " integer or (with coordinate) pattern, then general, symmetric or skew-symmetric");
    }
  }

  private static List<String> words(Lines lines, boolean skipComments) {
    while (lines.next()) {
      int end = lines.finish(lines.from());
      String line =
          Words.trim(Words.decode(lines.bytes(), lines.from(), Math.min(end, lines.from() + 1024)));
      if (!line.isEmpty() && !(skipComments && line.startsWith("%"))) {
        return List.of(line.toLowerCase(Locale.ROOT).split("\\s+"));
      }
    }
    throw BadInputException.in(lines.split().file().name(), "the file ends before its size line");
  }
}
