package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Preamble;
import dev.lariat.data.read.text.Sample;
import dev.lariat.data.read.text.Sample.Row;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.data.read.text.Words;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A side file of rows {@code feature,value}, and which of its columns are those two. */
record FeatureFile(SideTable table, int feature, int value) {
  /** What people call the first column. */
  private static final Set<String> FEATURE_WORDS =
      Set.of("feature", "features", "index", "id", "name", "variable", "column", "term");

  /**
   * @param what the value's name in a header
   * @param isName whether a word names a feature, and so begins a row of data
   */
  static FeatureFile open(
      Storage storage,
      String path,
      @Nullable String encoding,
      String what,
      Predicate<String> isName) {
    TextFile file = SideTable.find(storage, path, encoding);
    Sample sample = new Sample(storage, file);
    char separator = sample.separator();
    List<Row> rows = sample.rows(separator);
    if (Sample.width(rows) < 2) {
      throw BadInputException.in(
          file.name(), "the file must have two columns, feature and " + what);
    }
    int top = Preamble.end(rows, Set.of("feature"));
    Row first = rows.get(top);
    if (!isHeader(first, rows.subList(top + 1, rows.size()), what, isName)) {
      // A row above that begins with a feature is damaged, and no title.
      for (int k = top - 1; k >= 0; k--) {
        String cell = rows.get(k).cell(0);
        first = Decimals.isNumber(cell) || isName.test(cell) ? rows.get(k) : first;
      }
      return new FeatureFile(
          new SideTable(storage, file, separator, first.firstLine() - 1, 2), 0, 1);
    }
    List<String> keys = Preamble.names(first, separator).stream().map(Words::key).toList();
    int shift =
        rows.get(rows.size() - 1).used() == keys.size() + 1
                && rows.get(rows.size() - 1).firstQuoted()
            ? 1
            : 0;
    int width = keys.size();
    while (keys.get(width - 1).isEmpty()) {
      width--;
    }
    int start = keys.get(0).isEmpty() && width > 2 ? 1 : 0;
    int feature = keys.indexOf("feature");
    int value = keys.indexOf(what);
    if (width - start == 2) {
      boolean swapped = feature == start + 1 || (feature < 0 && value == start);
      feature = swapped ? start + 1 : start;
      value = swapped ? start : start + 1;
    } else if (feature < 0 || value < 0) {
      throw BadInputException.at(
          file.name(), first.firstLine(), "the header must name the columns feature and " + what);
    }
    return new FeatureFile(
        new SideTable(storage, file, separator, first.lastLine(), width + shift),
        feature + shift,
        value + shift);
  }

  private static boolean isHeader(
      Row first, List<Row> body, String what, Predicate<String> isName) {
    if (first.numbers() > 0) {
      return false;
    }
    if (Preamble.names(first, Set.of("feature")) && Preamble.names(first, Set.of(what))) {
      return true;
    }
    return !isName.test(first.cell(0))
        && (Preamble.names(first, FEATURE_WORDS) || (!body.isEmpty() && body.get(0).numbers() > 0));
  }
}
