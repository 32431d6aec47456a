package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Targets;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All that is known of each row beside its features, before a loss gives it a meaning. */
public final class RowLabels implements Serializable {
  private static final long serialVersionUID = 1;

  /** The longest array that every JVM can make. */
  static final int MOST_ROWS = Integer.MAX_VALUE - 8;

  /** A number, a word's code (see {@link Spellings}), or NaN where a row has no label. */
  final double[] labels;

  final Spellings spellings;
  final @Nullable RowValues weights;
  final @Nullable RowValues offsets;
  final long[] dropped;
  final Origin origin;
  private final Survival survival;

  /** Targets of −1 and +1, and how the two classes are written. */
  public record TwoClasses(String negative, String positive, Targets targets) {}

  /** Row r is of the class {@code names.get(numbers[r])}. */
  public record Classes(List<String> names, int[] numbers) {}

  RowLabels(
      double[] labels,
      Spellings spellings,
      @Nullable RowValues weights,
      @Nullable RowValues offsets,
      long[] dropped,
      Origin origin) {
    this(labels, spellings, weights, offsets, dropped, origin, Survival.NONE);
  }

  private RowLabels(
      double[] labels,
      Spellings spellings,
      @Nullable RowValues weights,
      @Nullable RowValues offsets,
      long[] dropped,
      Origin origin,
      Survival survival) {
    this.survival = survival;
    this.labels = labels;
    this.spellings = spellings;
    this.weights = weights;
    this.offsets = offsets;
    this.dropped = dropped;
    this.origin = origin;
  }

  /** Labels that come from no file. */
  public static RowLabels of(double[] labels) {
    return of(labels, null, null);
  }

  public static RowLabels of(
      double[] labels, double @Nullable [] weights, double @Nullable [] offsets) {
    requireUsable("label", labels, labels.length);
    return new RowLabels(
        labels,
        Spellings.NONE,
        weights == null ? null : new RowValues("", requireUsable("weight", weights, labels.length)),
        offsets == null ? null : new RowValues("", requireUsable("offset", offsets, labels.length)),
        new long[0],
        Origin.NONE);
  }

  /** Joins consecutive runs of rows. Messages know their lines if no empty run is left out. */
  public static RowLabels concat(List<RowLabels> parts) {
    long rows = parts.stream().mapToLong(RowLabels::rows).sum();
    requireCount(rows);
    double[] labels = new double[(int) rows];
    long[] dropped = new long[parts.stream().mapToInt(part -> part.dropped.length).sum()];
    Spellings.Builder spellings = new Spellings.Builder();
    Origin origin = Origin.NONE;
    int row = 0;
    int gone = 0;
    for (RowLabels part : parts) {
      long before = (long) row + gone;
      for (long position : part.dropped) {
        dropped[gone++] = before + position;
      }
      double[] codes = spellings.addAll(part.spellings);
      for (double label : part.labels) {
        labels[row++] = Spellings.isWord(label) ? codes[Spellings.wordIndex(label)] : label;
      }
      origin = origin.then(part.origin);
    }
    return new RowLabels(
        labels,
        spellings.build(),
        join(parts, row, part -> part.weights, 1),
        join(parts, row, part -> part.offsets, 0),
        dropped,
        origin,
        Survival.concat(parts.stream().map(RowLabels::survival).toList()));
  }

  /** Refuses more rows than can be numbered. */
  public static void requireCount(long rows) {
    if (rows > MOST_ROWS) {
      throw new BadInputException("the input has " + rows + " rows; the limit is " + MOST_ROWS);
    }
  }

  public int rows() {
    return labels.length;
  }

  /** Whether the row has a label. Only rows that are read to be scored may lack one. */
  public boolean has(int row) {
    return !Double.isNaN(labels[row]);
  }

  /** The row's label, or NaN where it is a word or absent. */
  public double number(int row) {
    return Spellings.isWord(labels[row]) ? Double.NaN : labels[row];
  }

  /** Like {@link #number}, but True and False are 1 and 0. */
  public double value(int row) {
    return spellings.value(labels[row]);
  }

  /** What the user should hear of the lines that were read. */
  public List<Remark> remarks() {
    List<Remark> remarks = new ArrayList<>(origin.remarks());
    remarks.addAll(spellings.remarks());
    return remarks;
  }

  /** The row's label as it was first written; empty where it is absent. */
  public String spelling(int row) {
    return has(row) ? spellings.spell(labels[row]) : "";
  }

  public double @Nullable [] weights() {
    return weights == null ? null : weights.values();
  }

  public double @Nullable [] offsets() {
    return offsets == null ? null : offsets.values();
  }

  /** The events and strata. They are no part of the binary form. */
  public Survival survival() {
    return survival;
  }

  public RowLabels with(Survival value) {
    double[] events = value.events();
    if (events != null) {
      for (double event : requireUsable("event", events, rows())) {
        if (event != 0 && event != 1) {
          throw new BadInputException("an event is 1, or 0 for a censored row, not " + event);
        }
      }
    }
    if (value.strata() != null) {
      requireUsable("stratum number", value.strata(), rows());
    }
    return new RowLabels(labels, spellings, weights, offsets, dropped, origin, value);
  }

  /** The rows that {@code --missing drop} left out, as ascending positions among all rows read. */
  public long[] dropped() {
    return dropped;
  }

  /**
   * Targets for a loss that does not classify. Refuses words, and labels that the loss does not
   * allow.
   */
  public Targets regression(Family loss) {
    requireRows();
    if (!spellings.words().isEmpty()) {
      double[] truths = Arrays.stream(labels).map(spellings::value).toArray();
      if (Arrays.stream(truths).allMatch(truth -> truth == 0 || truth == 1)) {
        return new Targets(truths, weights(), offsets());
      }
      throw origin.fault(
          origin.word(),
          "the label "
              + Words.quote(spellings.words().get(0))
              + " is not a number, which the "
              + loss.name()
              + " loss needs; for classes use --loss logistic");
    }
    for (int row = 0; row < labels.length; row++) {
      if (!loss.labels().allows(labels[row])) {
        boolean negative = labels[row] < 0;
        throw origin.fault(
            labels[row] <= 0 ? origin.placeOf(labels[row]) : null,
            ("the label " + Words.quote(spellings.spell(labels[row])))
                + (negative ? " is negative" : " of row " + (row + 1) + " is out of range")
                + (", but the " + loss.name() + " loss needs labels that are ")
                + loss.labels().rule());
      }
    }
    return new Targets(labels, weights(), offsets());
  }

  /** Targets for two classes. The later class is +1 unless {@code positive} names the other. */
  public TwoClasses twoClasses(@Nullable String positive) {
    requireRows();
    return ClassFinder.two(this, positive);
  }

  /**
   * The classes, at least two: numbers ascending, then words in alphabetical order. Rows of weight
   * 0 make no class, and count as class 0 if theirs does not occur otherwise.
   */
  public Classes classes() {
    requireRows();
    return ClassFinder.all(this);
  }

  /** For each row the position of its label among a model's classes, or −1. */
  public int[] classNumbers(List<String> classes) {
    return ClassFinder.match(this, classes);
  }

  /** Writes the versioned binary form. */
  public void write(DataOutput out) throws IOException {
    StoredLabels.write(this, out);
  }

  /** Reads the binary form. Messages about these labels will name {@code file}. */
  public static RowLabels read(DataInput in, String file) throws IOException {
    return StoredLabels.read(in, file);
  }

  RowLabels with(@Nullable RowValues newWeights, @Nullable RowValues newOffsets) {
    return new RowLabels(labels, spellings, newWeights, newOffsets, dropped, origin, survival);
  }

  /** Some of the rows, of labels that have no weights, offsets or dropped rows. */
  RowLabels slice(int from, int to) {
    return new RowLabels(
        Arrays.copyOfRange(labels, from, to),
        spellings,
        null,
        null,
        dropped,
        from == 0 ? origin : Origin.NONE);
  }

  /** Consecutive rows, such that {@link #concat} joins the parts to these labels again. */
  public RowLabels part(int from, int to) {
    RowLabels some = pick(IntStream.range(from, to).toArray());
    return new RowLabels(
        some.labels,
        spellings,
        some.weights,
        some.offsets,
        from == 0 ? dropped : new long[0],
        from == 0 ? origin : Origin.NONE,
        survival.slice(from, to));
  }

  /** These rows alone. Messages still know the lines of all, and none counts as dropped. */
  RowLabels pick(int[] rows) {
    return new RowLabels(
        Vectors.pick(labels, rows),
        spellings,
        pick(weights, rows),
        pick(offsets, rows),
        new long[0],
        origin);
  }

  private static @Nullable RowValues pick(@Nullable RowValues all, int[] rows) {
    return all == null ? null : new RowValues(all.source(), Vectors.pick(all.values(), rows));
  }

  /** The same rows, with words written as the other labels first had them. */
  public RowLabels spelledAs(RowLabels earlier) {
    return spellings.words().isEmpty() ? this : concat(List.of(earlier.pick(new int[0]), this));
  }

  private void requireRows() {
    if (rows() == 0) {
      throw origin.fault(
          dropped.length == 0
              ? "there are no rows of data"
              : "--missing drop left no rows: all " + dropped.length + " have a missing value");
    }
    for (int row = 0; row < labels.length; row++) {
      if (!has(row)) {
        throw origin.fault("row " + (row + 1) + " has no label");
      }
      if (weights != null && weights.values()[row] < 0) {
        throw origin.fault("the weight of row " + (row + 1) + " is negative");
      }
    }
    if (weights != null && Arrays.stream(weights.values()).allMatch(weight -> weight == 0)) {
      throw origin.fault("every weight is 0");
    }
  }

  private static double[] requireUsable(String what, double[] values, int rows) {
    if (values.length != rows) {
      throw new BadInputException(
          "there are " + values.length + " " + what + "s for " + rows + " rows");
    }
    for (int row = 0; row < rows; row++) {
      if (!Numbers.usable(values[row])) {
        throw new BadInputException(
            "row "
                + (row + 1)
                + ": the "
                + what
                + " "
                + Numbers.fault(Double.toString(values[row])));
      }
    }
    return values;
  }

  private static @Nullable RowValues join(
      List<RowLabels> parts,
      int rows,
      Function<RowLabels, @Nullable RowValues> pick,
      double absent) {
    RowValues joined = null;
    int row = 0;
    for (RowLabels part : parts) {
      RowValues piece = pick.apply(part);
      if (piece != null) {
        if (joined == null) {
          joined = new RowValues(piece.source(), new double[rows]);
          Arrays.fill(joined.values(), absent);
        }
        System.arraycopy(piece.values(), 0, joined.values(), row, part.rows());
      }
      row += part.rows();
    }
    return joined;
  }
}
