package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.InputOptions.Missing;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes rows of a table's cells, by the plan. Columns are given by their position in the plan. */
public final class TableRows {
  private final TablePlan plan;
  private final Column[] columns;
  private final RowBuilder rows;
  private final Function<String, BadInputException> fault;
  private final @Nullable Census census;
  private final List<Map<String, Integer>> levelByKey = new ArrayList<>();

  /** The open row's levels, which count only if the row is kept. */
  private final List<Level> levels = new ArrayList<>();

  private double label = Double.NaN;
  private @Nullable String labelText;
  private double weight = 1;
  private double offset;
  private boolean dropping;

  private record Level(int column, String text) {}

  /**
   * @param atStart whether the split begins on its file's first line
   * @param fault makes the exception for a cause in the open row
   * @param census if present, receives levels and sizes, and no features are made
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
    this.rows =
        new RowBuilder(
            sink,
            file,
            atStart,
            plan.has(Kind.WEIGHT) ? plan.options().weights() : null,
            plan.has(Kind.OFFSET) ? plan.options().offsets() : null);
    for (Column column : columns) {
      Map<String, Integer> index = column.levels().isEmpty() ? Map.of() : new HashMap<>();
      for (int level = 0; level < column.levels().size(); level++) {
        index.put(Census.key(column.levels().get(level)), level);
      }
      levelByKey.add(index);
    }
  }

  /** A usable number, in any column but a category. */
  public void number(int column, double value) {
    Kind kind = columns[column].kind();
    if (kind == Kind.NUMBER) {
      feature(columns[column].firstId(), value);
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

  /** A cell that holds no usable number: a level, a word as a label, a gap, or a fault. */
  public void text(int column, String text, Decimals decimals) {
    Kind kind = columns[column].kind();
    if (Words.isMissing(text)) {
      missing(column, text.isEmpty() ? "the cell is empty" : Words.quote(text));
      return;
    }
    boolean word =
        kind == Kind.CATEGORY || !(Decimals.isNumber(text) || Numbers.spellsNotFinite(text));
    if (!word || (kind != Kind.CATEGORY && kind != Kind.LABEL)) {
      boolean advise = word && kind == Kind.NUMBER && !plan.followsModel();
      throw fault(
          column,
          decimals.fault(text)
              + (advise ? "; a column of text needs --categorical or --ignore" : ""));
    }
    if (text.indexOf(0) >= 0) {
      throw fault(column, Words.quote(text) + " holds a zero byte, which is no text");
    }
    if (text.length() > Spellings.LONGEST_WORD) {
      throw fault(column, Words.quote(text) + Spellings.TOO_LONG);
    }
    if (kind == Kind.LABEL) {
      labelText = text;
    } else {
      levels.add(new Level(column, text));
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

  /** A cell without a value; {@code shown} says what stands there. */
  public void missing(int column, String shown) {
    Kind kind = columns[column].kind();
    Missing rule = plan.options().missing();
    if (plan.options().model() != null && kind == Kind.LABEL) {
      return;
    }
    boolean hasZero = kind != Kind.LABEL && kind != Kind.WEIGHT;
    if (rule == Missing.DROP) {
      dropping = true;
    } else if (rule == Missing.FAIL || !hasZero) {
      throw fault(
          column,
          "the value is missing ("
              + shown
              + "); --missing drop leaves such rows out"
              + (hasZero ? ", --missing zero reads it as 0" : ""));
    }
  }

  /** Whether {@link #spellLabel} would be of use for this label. */
  boolean lacksSpelling(double value) {
    return rows.lacksSpelling(value + 0.0);
  }

  /** How the number in the label column is written. */
  void spellLabel(String text) {
    labelText = text;
  }

  /** Closes the row, which lies on these lines of the split; 0 where there are no lines. */
  public void endRow(long line, long lastLine) {
    if (dropping) {
      rows.dropRow();
    } else {
      levels.forEach(this::addLevel);
      long repeated = rows.sortRow();
      if (repeated >= 0) {
        throw fault.apply("the feature " + repeated + " occurs twice in the row");
      }
      if (labelText != null && Double.isNaN(label)) {
        label = rows.word(labelText);
      } else if (labelText != null) {
        rows.spell(label, labelText);
      }
      rows.endRow(label, weight, offset, line, lastLine);
    }
    levels.clear();
    label = Double.NaN;
    labelText = null;
    weight = 1;
    offset = 0;
    dropping = false;
  }

  /** Hands over the last block. */
  public void finish(long lines) {
    rows.flush(lines);
  }

  /** A fault of one cell of the open row. */
  public BadInputException fault(int column, String cause) {
    return fault.apply("in " + ColumnNames.describe(columns[column].name(), column) + ", " + cause);
  }

  private void addLevel(Level level) {
    String key = Census.key(level.text);
    if (census != null) {
      census.level(plan, level.column, key, level.text);
      return;
    }
    Integer known = levelByKey.get(level.column).get(key);
    // A level that the model has not seen becomes a feature that no model has.
    rows.add(
        known == null ? Long.MAX_VALUE - level.column : columns[level.column].firstId() + known, 1);
  }
}
