package dev.lariat.data.read;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The spread of one column of numbers, and whether they count the rows. */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * Deviations this far apart make the penalty unfair. Measurements of one kind seldom reach it,
   * and an age in years beside an indicator just does.
   */
  private static final double UNLIKE = 20;

  /** In fewer rows, 1, 2, 3, … may well be doses or days. */
  public static final int FEWEST_ROW_NUMBERS = 20;

  private long count;
  private long zeros;

  /** The sums of the distances from the first value, and of their squares. */
  private double sum;

  private double squares;
  private boolean indicator = true;
  private boolean consecutive = true;
  private double first;

  /** A feature's name as a message gives it, with its moments. */
  public record Named(String name, Moments moments) implements Serializable {}

  /** Takes the next row's value. */
  public void add(double value) {
    first = count == 0 ? value : first;
    consecutive &= value == first + count;
    indicator &= value == 0 || value == 1;
    zeros += value == 0 ? 1 : 0;
    sum += value - first;
    squares += (value - first) * (value - first);
    count++;
  }

  /** Takes in the rows that follow. */
  void add(Moments next) {
    if (next.count == 0) {
      return;
    }
    first = count == 0 ? next.first : first;
    consecutive &= next.consecutive && next.first == first + count;
    indicator &= next.indicator;
    zeros += next.zeros;
    double shift = next.first - first;
    squares += next.squares + 2 * shift * next.sum + shift * shift * next.count;
    sum += next.sum + shift * next.count;
    count += next.count;
  }

  /** Whether the values are 0, 1, 2, … or 1, 2, 3, … in that many rows. */
  public boolean numbersRows(long rows) {
    return consecutive && count == rows && rows >= FEWEST_ROW_NUMBERS && (first == 0 || first == 1);
  }

  /**
   * Says so if unlike units make the penalty unfair. Columns that are mostly 0 are not compared,
   * since rare words and levels have a small spread in the same unit.
   *
   * @param indicators whether there are further columns of 0 and 1, such as levels
   */
  public static Optional<String> unlikeUnits(List<Named> columns, boolean indicators) {
    String widest = "";
    String narrowest = "a column of 0 and 1";
    double most = 0;
    double least = indicators ? 0.5 : Double.POSITIVE_INFINITY;
    for (Named column : columns) {
      Moments values = column.moments;
      if (!(values.squares > 0) || (!values.indicator && 2 * values.zeros > values.count)) {
        continue;
      }
      double deviation =
          values.indicator
              ? 0.5
              : Math.sqrt((values.squares - values.sum * values.sum / values.count) / values.count);
      widest = deviation > most ? column.name : widest;
      most = Math.max(most, deviation);
      narrowest = deviation <= least ? column.name : narrowest;
      least = Math.min(least, deviation);
    }
    if (indicators && most < 0.5) {
      widest = "a column of 0 and 1";
      most = 0.5;
    }
    return most < UNLIKE * least
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "%s varies %,.0f times as much as %s, so the penalty treats them unequally;"
                    + " unless their units are meant to count, add --standardize",
                widest,
                most / least,
                narrowest));
  }
}
