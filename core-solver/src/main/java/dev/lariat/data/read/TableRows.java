package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.InputOptions.Missing;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Signs;
import dev.lariat.data.read.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes rows of a table's cells, by the plan. Columns are given by their position in the plan. */
public final class TableRows {
  private final TablePlan plan;
  private final Column[] columns;
  private final MissingValues[] gaps;
  private final @Nullable Levels[] levels;

  /** The id of each column whose numbers are entries as they stand, and −1 for the others. */
  private final long[] plainIds;

  private final RowBuilder rows;
  private final Function<String, BadInputException> fault;
  private final @Nullable Census census;
  private final boolean scoring;
  private final boolean[] keeps;
  private final String[] kept;

  private double label = Double.NaN;
  private @Nullable String labelText;
  private double weight = 1;
  private double offset;
  private boolean dropping;
  private @Nullable String totalsWord;

  /**
   * @param atStart whether the split begins on its file's first line
   * @param fault makes the exception for a cause in the open row
   * @param census if present, hears of the cells, and no features are made
   */
  public TableRows(
      TablePlan plan,
      String file,
      boolean atStart,
      Consumer<RowBlock> sink,
      Function<String, BadInputException> fault,
      @Nullable Census census) {
    this.plan = plan;
    this.columns = plan.columns().toArray(new Column[0]);
    this.fault = fault;
    this.census = census;
    this.scoring = plan.options().model() != null;
    this.rows =
        new RowBuilder(
            sink,
            file,
            atStart,
            plan.has(Kind.WEIGHT) ? plan.options().weights() : null,
            plan.has(Kind.OFFSET) ? plan.options().offsets() : null);
    this.gaps = new MissingValues[columns.length];
    this.levels = new Levels[columns.length];
    this.plainIds = new long[columns.length];
    this.keeps = new boolean[columns.length];
    this.kept = new String[plan.kept().size()];
    Arrays.fill(kept, "");
    plan.kept().forEach(column -> keeps[column] = true);
    for (int column = 0; column < columns.length; column++) {
      gaps[column] = MissingValues.of(columns[column].reading().missingValues());
      Reading reading = columns[column].reading();
      boolean plain =
          columns[column].kind() == Kind.NUMBER
              && reading.missingValues() == null
              && reading.unit().isEmpty()
              && !wantsText(column);
      plainIds[column] = plain ? columns[column].firstId() : -1;
      if (columns[column].kind() == Kind.LABEL) {
        rows.keepClassesApart(scoring || columns[column].reading().exact());
      }
    }
    if (census != null) {
      census.begin(file, atStart, fault);
    }
  }

  /** Whether the column's cells must come as text, even where they are numbers. */
  public boolean wantsText(int column) {
    return columns[column].kind() == Kind.CATEGORY || (census != null && census.lists(column));
  }

  /** Whether the column is to be copied, by {@link #keep}, whatever else it is for. */
  public boolean keeps(int column) {
    return keeps[column];
  }

  public void keep(int column, String text) {
    for (int k = 0; k < kept.length; k++) {
      kept[k] = plan.kept().get(k) == column ? text : kept[k];
    }
  }

  /** A usable number, in any column but a category. */
  public void number(int column, double value) {
    long id = plainIds[column];
    if (id < 0) {
      otherNumber(column, value);
    } else if (census != null) {
      census.number(column, value);
    } else if (value != 0) {
      rows.add(id, value);
    }
  }

  private void otherNumber(int column, double value) {
    if (gaps[column].lists(value)) {
      missing(column, Numbers.spell(value));
    } else if (census != null && census.lists(column)) {
      census.cell(column, Numbers.spell(value), Decimals.POINT);
    } else if (columns[column].reading().unit().isEmpty()
        || columns[column].reading().unit().equals(Reading.SECONDS)
        || scoring) {
      accept(column, value);
    } else {
      cell(column, Numbers.spell(value), Decimals.POINT);
    }
  }

  /** A cell of a text file, or a folder's value. */
  public void text(int column, String text, Decimals decimals) {
    // A model that was fitted on Parquet may have a level such as "NA".
    boolean level =
        scoring
            && columns[column].kind() == Kind.CATEGORY
            && !text.isEmpty()
            && plan.options().missingValues() == null
            && levels(column).spelled(text) >= 0;
    String trimmed = Words.trim(text);
    if (!level && gaps[column].has(trimmed)) {
      if (census != null) {
        census.missingWord(column, trimmed);
      }
      missing(column, trimmed.isEmpty() ? "the cell is empty" : Words.quote(trimmed));
    } else {
      cell(column, columns[column].reading().exact() ? text : trimmed, decimals);
    }
  }

  /** A string of a format that has nulls of its own, so that "NA" is a word like any other. */
  public void string(int column, String text) {
    if (gaps[column].lists(text)) {
      missing(column, Words.quote(text));
    } else {
      cell(column, text, Decimals.POINT);
    }
  }

  /** An entry of a vector or a map. */
  public void feature(long id, double value) {
    if (value != 0 && census == null) {
      rows.add(id, value);
    }
  }

  public void vectorSize(int column, long size) {
    if (census != null) {
      census.size(column, size);
    }
  }

  /** A cell of a column that the file lacks. */
  public void absent(int column) {
    missing(column, "the file lacks the column");
  }

  /** A cell without a value; {@code shown} says what stands there. */
  public void missing(int column, String shown) {
    Kind kind = columns[column].kind();
    Missing rule = plan.options().missing();
    if (kind == Kind.IGNORED || (scoring && kind == Kind.LABEL)) {
      return;
    }
    if (rule == Missing.DROP) {
      dropping = true;
    } else if (!CellFaults.fills(rule, kind)) {
      if (census == null) {
        throw fault(column, CellFaults.gapCause(shown, kind, plan));
      }
      census.gap(column, shown);
    } else if (rule == Missing.MEAN && kind == Kind.NUMBER) {
      double mean = columns[column].reading().mean();
      if (Double.isNaN(mean) && plan.followsModel()) {
        throw fault(column, CellFaults.gapCause(shown, kind, plan) + "; the model keeps no means");
      }
      // While the means are being found, a gap is an entry NaN.
      feature(columns[column].firstId(), mean);
    }
  }

  /** Whether {@link #spellLabel} would be of use for this label. */
  boolean lacksSpelling(double value) {
    return !Double.isNaN(label) && rows.lacksSpelling(value + 0.0);
  }

  /** How the number in the label column is written. */
  void spellLabel(String text) {
    labelText = text;
  }

  /** A cell of the open row that may be the word "Total". */
  void name(String text) {
    if (Totals.isWord(text)) {
      totalsWord = text;
    }
  }

  void notice(Origin.Oddity kind, long line, Supplier<Remark> remark) {
    rows.notice(kind, line, remark);
  }

  /** Leaves the open row out, as {@code --missing drop} does. */
  void drop() {
    dropping = true;
  }

  /** Closes the row, which lies on these lines of the split; 0 where there are no lines. */
  public void endRow(long line, long lastLine) {
    if (kept.length > 0) {
      rows.keep(List.of(kept));
      Arrays.fill(kept, "");
    }
    if (census != null) {
      census.endRow(line, !dropping, Double.isNaN(label) ? labelText : null, label);
    } else if (dropping) {
      rows.dropRow(lastLine);
    } else {
      addRow(line, lastLine);
    }
    label = Double.NaN;
    labelText = null;
    weight = 1;
    offset = 0;
    dropping = false;
    totalsWord = null;
  }

  /** Hands over the last block. */
  public void finish(long lines) {
    rows.flush(lines);
    if (census != null) {
      census.end(lines);
    }
  }

  /** A fault of one cell of the open row. */
  public BadInputException fault(int column, String cause) {
    return fault.apply("in " + plan.describe(column) + ", " + cause);
  }

  private void addRow(long line, long lastLine) {
    long repeated = rows.sortRow();
    if (repeated >= 0) {
      throw fault.apply("the feature " + repeated + " occurs twice in the row");
    }
    if (labelText != null && Double.isNaN(label)) {
      label = rows.word(labelText);
    } else if (labelText != null) {
      rows.spell(label, labelText);
    }
    String word = totalsWord;
    if (word != null) {
      rows.notice(Origin.Oddity.TOTALS, line, () -> Totals.warning(word));
    }
    rows.endRow(label, weight, offset, line, lastLine);
  }

  private void accept(int column, double value) {
    Kind kind = columns[column].kind();
    if (kind == Kind.NUMBER) {
      feature(columns[column].firstId(), value);
      if (census != null) {
        census.number(column, value);
      }
    } else if (kind == Kind.LABEL) {
      label = value + 0.0;
    } else if (kind == Kind.OFFSET) {
      offset = value;
    } else if (value < 0) {
      throw fault(column, "the weight " + Numbers.spell(value) + " is negative");
    } else {
      weight = value;
    }
  }

  /** A cell that is not missing: a level, a number in its column's unit, a class, or a fault. */
  private void cell(int column, String text, Decimals decimals) {
    Kind kind = columns[column].kind();
    if (wantsText(column)) {
      if (census == null) {
        level(column, text);
      } else {
        census.cell(column, kind == Kind.CATEGORY ? requireWord(column, text) : text, decimals);
      }
      return;
    }
    String trimmed = Words.trim(text);
    double value = value(column, trimmed, decimals);
    if (Numbers.usable(value)) {
      accept(column, value);
      labelText = kind == Kind.LABEL && !trimmed.equals(Signs.bare(trimmed)) ? trimmed : labelText;
    } else if (kind == Kind.LABEL && isClass(column, trimmed)) {
      labelText = requireWord(column, text);
    } else if (census != null && kind == Kind.NUMBER) {
      census.misfit(column);
    } else {
      throw fault(
          column, CellFaults.misfitCause(trimmed, columns[column].reading().unit(), decimals));
    }
  }

  /** The cell's number, or NaN unless it is written in the column's unit. */
  private double value(int column, String text, Decimals decimals) {
    Reading reading = columns[column].reading();
    boolean truths =
        reading.unit().equals(Reading.TRUTH)
            || (plan.followsModel() && columns[column].kind() == Kind.NUMBER);
    if (truths && !Double.isNaN(Spellings.truth(text))) {
      return Spellings.truth(text);
    }
    Signs.Signed signed = reading.isSigned() ? Signs.split(text) : null;
    if (signed != null) {
      return signed.sign().equals(reading.unit()) ? decimals.parse(signed.number()) : Double.NaN;
    }
    double value = decimals.parse(text);
    boolean fits = reading.isSigned() ? value == 0 : !truths || value == 0 || value == 1;
    return fits || scoring ? value : Double.NaN;
  }

  private boolean isClass(int column, String text) {
    return (scoring || !columns[column].reading().isSigned())
        && !Decimals.isNumber(text)
        && !Numbers.spellsNotFinite(text);
  }

  private String requireWord(int column, String text) {
    if (text.indexOf(0) >= 0) {
      throw fault(column, Words.quote(text) + " holds a zero byte, which is no text");
    }
    if (text.length() > Spellings.LONGEST_WORD) {
      throw fault(column, Words.quote(text) + Spellings.TOO_LONG);
    }
    return text;
  }

  private Levels levels(int column) {
    Levels known = levels[column];
    if (known == null) {
      known = new Levels(columns[column]);
      levels[column] = known;
    }
    return known;
  }

  private void level(int column, String text) {
    Levels known = levels(column);
    int level = known.spelled(text);
    level = level >= 0 ? level : known.alike(requireWord(column, text));
    totalsWord = !scoring && level >= 0 && known.namesTotals(level) ? text : totalsWord;
    // A level that the model has not seen becomes a feature that no model has.
    rows.add(level < 0 ? Long.MAX_VALUE - column : columns[column].firstId() + level, 1);
  }
}
