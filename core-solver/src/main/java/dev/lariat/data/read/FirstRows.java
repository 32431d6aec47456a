package dev.lariat.data.read;

import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.TableSource.Part;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Sample.Row;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** What the first rows of a text table suggest of its columns. */
final class FirstRows {
  private final TablePlan plan;
  private final Tally[] tallies;
  private final Decimals.Evidence evidence = new Decimals.Evidence();
  private boolean gaps;

  FirstRows(TablePlan plan, Part part, List<Row> sample) {
    this.plan = plan;
    this.tallies = new Tally[plan.columns().size()];
    List<Row> rows =
        sample.stream()
            .filter(row -> row.firstLine() > part.head().skippedLines())
            .filter(row -> !row.cells().isEmpty() && !row.joined().equals(part.head().joined()))
            .toList();
    Tally none = new Tally();
    for (int column = 0; column < tallies.length; column++) {
      tallies[column] = TableSource.holdsNumbers(plan, column) ? count(column, part, rows) : none;
    }
  }

  private Tally count(int column, Part part, List<Row> rows) {
    MissingValues missing = MissingValues.of(plan.columns().get(column).reading().missingValues());
    int cell = part.positions()[column];
    int folder = cell - part.head().names().size();
    Tally tally = new Tally();
    List<String> texts = new ArrayList<>();
    for (Row row : rows) {
      String text = cell < 0 ? "" : folder >= 0 ? part.folders().get(folder) : row.cell(cell);
      if (missing.has(text)) {
        gaps = true;
      } else {
        texts.add(text);
        tally.add(text, Decimals.POINT, Tally.Example::new);
      }
    }
    if (!tally.isWords() || kind(column) != Kind.NUMBER) {
      texts.forEach(evidence::add);
    }
    return tally;
  }

  /** What the numbers show of the decimal mark. */
  Decimals.Evidence evidence() {
    return evidence;
  }

  /** Whether the rule for missing values will have to be asked for. */
  boolean hasUnruledGaps() {
    return gaps && plan.options().missing() == InputOptions.Missing.FAIL;
  }

  /** The columns of features that hold more than numbers of one unit. */
  BitSet doubtful() {
    BitSet doubtful = new BitSet();
    for (int column = 0; column < tallies.length; column++) {
      doubtful.set(column, kind(column) == Kind.NUMBER && tallies[column].misfit() != null);
    }
    return doubtful;
  }

  /** Whether a column of features has shown no value yet, so that it may hold anything. */
  boolean hasUnseenColumn() {
    for (int column = 0; gaps && column < tallies.length; column++) {
      if (kind(column) == Kind.NUMBER && tallies[column].cells() == 0) {
        return true;
      }
    }
    return false;
  }

  /** The plan with the columns of words as categories, whose cells show no decimal mark. */
  TablePlan withWords() {
    return plan.with(
        k ->
            kind(k) == Kind.NUMBER && tallies[k].isWords()
                ? column(k).as(Kind.CATEGORY)
                : column(k));
  }

  /** The plan with the units that whole columns share. */
  TablePlan withUnits() {
    List<Column> columns = new ArrayList<>(plan.columns());
    List<Remark> remarks = new ArrayList<>();
    for (int k = 0; k < tallies.length; k++) {
      Tally tally = tallies[k];
      Reading trained = column(k).reading();
      Reading found = trained.withUnit(tally.unit());
      // True and False as labels are classes, and so are labels with several signs.
      boolean shared = kind(k) != Kind.LABEL || (found.isSigned() && tally.misfit() == null);
      if (!plan.followsModel()) {
        columns.set(k, shared ? column(k).with(found) : column(k));
      } else if (trained.unit().isEmpty() && found.isSigned() && !found.unit().equals("%")) {
        // Only a per cent sign leaves open whether training had 7 or 0.07.
        columns.set(k, column(k).with(found));
        remarks.add(
            Remark.note(
                "the sign " + found.unit() + " is dropped in " + Words.quote(plan.word(k))));
      } else if (trained.unit().equals("%") && found.unit().isEmpty() && tally.cells("") > 0) {
        remarks.add(
            Remark.warning(
                plan.describe(k)
                    + " was in per cent in training, and has no sign here: 7 is read as 7%"));
      }
    }
    return plan.with(columns::get).remarking(remarks);
  }

  private Column column(int position) {
    return plan.columns().get(position);
  }

  private Kind kind(int position) {
    return column(position).kind();
  }
}
