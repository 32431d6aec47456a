package dev.lariat.data.read;

import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.InputOptions.Missing;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Signs;
import dev.lariat.data.read.text.Words;

/** Why a cell cannot be used, in the same words whether reading or a survey meets it. */
final class CellFaults {
  private CellFaults() {}

  /** Whether the rule has a value for a missing cell in such a column. */
  static boolean fills(Missing rule, Kind kind) {
    return rule == Missing.MEAN
        ? kind == Kind.NUMBER || kind == Kind.CATEGORY
        : rule == Missing.ZERO && kind != Kind.LABEL && kind != Kind.WEIGHT;
  }

  static String gapCause(String shown, Kind kind, TablePlan plan) {
    return ("the value is missing (" + shown + "); --missing drop leaves such rows out")
        + (fills(Missing.ZERO, kind) ? ", --missing zero reads it as 0" : "")
        + (fills(Missing.MEAN, kind) && !plan.followsModel() ? ", --missing mean fills it in" : "");
  }

  /** Why a cell is no number of a column with that unit. */
  static String misfitCause(String text, String unit, Decimals decimals) {
    String bare = Signs.bare(text);
    String form = Tally.form(text);
    if (form.equals(Tally.WORD) || form.equals(unit)) {
      return decimals.fault(bare);
    }
    return Words.quote(text)
        + switch (unit) {
          case Reading.TRUTH -> " is neither True nor False, as the other cells are";
          case "", Reading.SECONDS -> " is not a plain number, as the column's other values are";
          default -> " lacks the sign " + unit + " of the column's other values";
        };
  }
}
