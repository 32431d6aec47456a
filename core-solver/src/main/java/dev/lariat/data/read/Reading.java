package dev.lariat.data.read;

import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Numbers;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a column's cells were read in training, so that new rows are read alike.
 *
 * @param unit a sign that the cells share, {@link #TRUTH}, {@link #SECONDS}, or empty
 * @param decimals the table's decimal mark, if a cell showed it or the user stated it
 * @param exact whether levels stay apart unless they are spelled alike
 * @param missingValues the words that meant "missing", if not the usual ones
 * @param mean what stands in for a missing number, or NaN
 */
public record Reading(
    String unit,
    @Nullable Decimals decimals,
    boolean exact,
    @Nullable List<String> missingValues,
    double mean)
    implements Serializable {
  public static final Reading PLAIN = new Reading("", null, false, null, Double.NaN);

  /** The unit of a column of True and False. */
  public static final String TRUTH = "true/false";

  /** The unit of a column of durations. */
  public static final String SECONDS = "seconds";

  /** With the word after {@code --decimal}. */
  public static Reading stated(String mark) {
    boolean comma = mark.equals(",") || mark.equalsIgnoreCase("comma");
    return PLAIN.withDecimals(new Decimals(comma ? ',' : '.', true));
  }

  public Reading withUnit(String other) {
    return new Reading(other, decimals, exact, missingValues, mean);
  }

  Reading withDecimals(@Nullable Decimals other) {
    return new Reading(unit, other, exact, missingValues, mean);
  }

  Reading withExact(boolean other) {
    return new Reading(unit, decimals, other, missingValues, mean);
  }

  Reading withMissingValues(@Nullable List<String> other) {
    return new Reading(unit, decimals, exact, other, mean);
  }

  Reading withMean(double other) {
    return new Reading(unit, decimals, exact, missingValues, other);
  }

  /** Whether the unit is a per cent or currency sign. */
  boolean isSigned() {
    return !unit.isEmpty() && !unit.equals(TRUTH) && !unit.equals(SECONDS);
  }

  /** The decimal mark of numbers among the levels. */
  char mark() {
    return decimals == null ? '.' : decimals.mark();
  }

  /** The fields that differ from {@link #PLAIN}, for a column's entry in a model. */
  public JsonObject fields() {
    return new JsonObject()
        .putPresent("unit", unit.isEmpty() ? null : unit)
        .putPresent("decimal", decimals == null ? null : mark() == ',' ? "comma" : "point")
        .putPresent("decimalStated", (decimals != null && decimals.stated()) ? true : null)
        .putPresent("exactLevels", exact ? true : null)
        .putPresent("missingValues", missingValues)
        .putPresent("mean", Double.isNaN(mean) ? null : mean);
  }

  public static Reading of(JsonObject column) {
    if (column.has("mean") && !Numbers.usable(column.number("mean"))) {
      throw column.damaged("a column's mean is no usable number");
    }
    return new Reading(
        column.has("unit") ? column.text("unit") : "",
        column.has("decimal")
            ? new Decimals(
                column.text("decimal").equals("comma") ? ',' : '.',
                column.has("decimalStated") && column.flag("decimalStated"))
            : null,
        column.has("exactLevels") && column.flag("exactLevels"),
        column.has("missingValues") ? column.list("missingValues", String.class) : null,
        column.has("mean") ? column.number("mean") : Double.NaN);
  }

  void write(DataOutput out) throws IOException {
    Binary.writeText(out, unit);
    out.writeByte(decimals == null ? 0 : decimals.mark());
    out.writeBoolean(decimals != null && decimals.stated());
    out.writeBoolean(exact);
    out.writeBoolean(missingValues != null);
    Binary.writeTexts(out, missingValues == null ? List.of() : missingValues);
    out.writeDouble(mean);
  }

  static Reading read(DataInput in) throws IOException {
    String unit = Binary.readText(in);
    char mark = (char) in.readUnsignedByte();
    boolean stated = in.readBoolean();
    boolean exact = in.readBoolean();
    boolean listed = in.readBoolean();
    List<String> words = Binary.readTexts(in);
    return new Reading(
        unit,
        mark == 0 ? null : new Decimals(mark, stated),
        exact,
        listed ? words : null,
        in.readDouble());
  }
}
