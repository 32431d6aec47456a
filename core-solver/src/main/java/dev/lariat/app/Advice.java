package dev.lariat.app;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Text;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Moments;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.Targets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What loaded data suggests that the user meant otherwise. It never changes a fit. */
final class Advice {
  /** Beyond this offset exp overflows, or nearly so. */
  private static final double OVERFLOWING_OFFSET = 700;

  /** The logarithm of 1e13, which no count of people, days or impressions reaches. */
  private static final double HUGE_OFFSET = 30;

  private static final String LOGARITHM =
      "offsets are added to the score, so for an exposure (days, people) give its logarithm";

  private static final int FEWEST_ROWS = 4;

  private Advice() {}

  /** The warnings. Throws for offsets with which the loss cannot be computed. */
  static List<String> of(Job job, Source source, Targets targets) {
    List<String> warnings = new ArrayList<>();
    if (job.loss().link() == Link.LOG) {
      ofOffsets(source.path(), targets).ifPresent(warnings::add);
    }
    // Arrays and frames come from programs, whose authors chose the columns and the estimator.
    if (source.path().isEmpty()) {
      return warnings;
    }
    if (!job.has(Options.loss())) {
      ofTwoValues(targets).ifPresent(warnings::add);
    }
    boolean scales =
        !job.get(Options.STANDARDIZE) && !job.has(Options.FACTORS) && !job.unpenalised();
    Dataset data = source.data();
    if (data.resident() && (scales || !data.names().columns().isEmpty())) {
      ofColumns(data, scales, warnings);
    }
    return warnings;
  }

  private static Optional<String> ofOffsets(String path, Targets targets) {
    double largest = 0;
    for (int row = 0; targets.offsets() != null && row < targets.rows(); row++) {
      largest = targets.weight(row) > 0 ? Math.max(largest, targets.offset(row)) : largest;
    }
    String offset = "the offset " + Numbers.spell(largest);
    if (largest > OVERFLOWING_OFFSET) {
      String cause = offset + " overflows exp(score); " + LOGARITHM;
      throw path.isEmpty() ? new BadInputException(cause) : BadInputException.in(path, cause);
    }
    return largest > HUGE_OFFSET
        ? Optional.of(
            offset
                + " multiplies the mean by "
                + Text.number(Math.exp(largest), 2)
                + "; "
                + LOGARITHM)
        : Optional.empty();
  }

  private static Optional<String> ofTwoValues(Targets targets) {
    double[] labels = targets.labels();
    double other = labels[0];
    for (double label : labels) {
      if (label != labels[0] && label != other && other != labels[0]) {
        return Optional.empty();
      }
      other = label == labels[0] ? other : label;
    }
    return other == labels[0] || labels.length < FEWEST_ROWS
        ? Optional.empty()
        : Optional.of(
            "the label has only the values %s and %s; if they are classes, add --loss logistic"
                .formatted(
                    Numbers.spell(Math.min(labels[0], other)),
                    Numbers.spell(Math.max(labels[0], other))));
  }

  private static void ofColumns(Dataset data, boolean scales, List<String> warnings) {
    FeatureNames names = data.names();
    DenseColumns found = DenseColumns.of(data);
    List<Moments.Named> compared = new ArrayList<>();
    for (DenseColumns.Sampled column : found.columns()) {
      String word = column.numbersRows() ? word(names.columns(), column.id()) : null;
      String name = names.name(column.id());
      if (word != null) {
        warnings.add(
            "column "
                + Words.quote(word)
                + " only numbers the rows; if their order means nothing, add --ignore "
                + Words.forShell(word));
      } else {
        compared.add(
            new Moments.Named(
                name == null ? "feature " + column.id() : Words.quote(name), column.moments()));
      }
    }
    boolean levels = names.columns().stream().anyMatch(it -> it.kind() == Column.Kind.CATEGORY);
    // A few frequent words beside many rare ones are all counted in one unit.
    boolean counts =
        !levels
            && data.columns() > 2L * found.columns().size()
            && found.columns().stream().allMatch(DenseColumns.Sampled::counts);
    if (scales && !counts) {
      Moments.unlikeUnits(compared, levels || found.indicators()).ifPresent(warnings::add);
    }
  }

  /** How a flag names the table's column of numbers with this id; null if there is none. */
  private static @Nullable String word(List<Column> table, long id) {
    for (int k = 0; k < table.size(); k++) {
      Column column = table.get(k);
      if (column.kind() == Column.Kind.NUMBER && column.firstId() == id) {
        return column.name().isEmpty() ? Integer.toString(k + 1) : column.name();
      }
    }
    return null;
  }
}
