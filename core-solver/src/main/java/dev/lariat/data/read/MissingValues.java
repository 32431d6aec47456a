package dev.lariat.data.read;

import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which cells mean "missing": the usual words, or those of a list, which may hold -999 too. */
final class MissingValues {
  private static final MissingValues USUAL = new MissingValues(null);

  private final @Nullable List<String> listed;
  private final double[] codes;

  private MissingValues(@Nullable List<String> listed) {
    this.listed = listed;
    this.codes =
        (listed == null ? List.<String>of() : listed)
            .stream().mapToDouble(Numbers::parse).filter(Numbers::usable).toArray();
  }

  static MissingValues of(@Nullable List<String> listed) {
    return listed == null ? USUAL : new MissingValues(listed);
  }

  /** For a cell of a text file. */
  boolean has(String cell) {
    return listed == null ? Words.isMissing(cell) : cell.isEmpty() || lists(cell);
  }

  /** For a string of a format that has nulls of its own. */
  boolean lists(String cell) {
    for (int k = 0; listed != null && k < listed.size(); k++) {
      if (listed.get(k).equalsIgnoreCase(cell)) {
        return true;
      }
    }
    return codes.length > 0 && lists(Numbers.parse(cell));
  }

  boolean lists(double number) {
    for (double code : codes) {
      if (code == number) {
        return true;
      }
    }
    return false;
  }
}
