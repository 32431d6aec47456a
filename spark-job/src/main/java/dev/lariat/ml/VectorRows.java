package dev.lariat.ml;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Seeds;
import dev.lariat.data.load.SortedRows;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.Survival;
import dev.lariat.data.read.text.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** The rows of one partition of a data frame, as the loader takes them. */
record VectorRows(SortedRows rows, Outline outline, double[] foldKeys) implements Serializable {
  /**
   * The names of a row's columns, in their order; empty where there is none.
   *
   * @param shift added to every offset
   * @param constant whether a 1 follows each vector
   */
  record Columns(
      String label,
      String features,
      String weight,
      String offset,
      String event,
      String strata,
      String foldBy,
      double shift,
      boolean constant)
      implements Serializable {
    static Columns of(
        LariatParams stage, String label, String features, String event, String strata) {
      String weight = stage.isDefined(stage.weightCol()) ? stage.getWeightCol() : "";
      return new Columns(
          label,
          features,
          weight,
          stage.getOffsetCol(),
          event,
          strata,
          stage.getFoldByCol(),
          0,
          false);
    }

    Columns with(double newShift, boolean newConstant) {
      return new Columns(
          label, features, weight, offset, event, strata, foldBy, newShift, newConstant);
    }

    /** What to select from a frame. */
    Column[] of(org.apache.spark.sql.Dataset<?> frame) {
      return Stream.concat(
              Stream.of(
                  number(frame, label),
                  frame.col(features),
                  number(frame, weight),
                  number(frame, offset),
                  number(frame, event)),
              Stream.of(strata, foldBy).map(name -> key(frame, name)))
          .toArray(Column[]::new);
    }

    private static Column number(org.apache.spark.sql.Dataset<?> frame, String name) {
      return name.isEmpty() ? functions.lit(0.0) : frame.col(name).cast("double");
    }

    /** A value of any type as 53 bits of its hash. A null stays one. */
    private static Column key(org.apache.spark.sql.Dataset<?> frame, String name) {
      if (name.isEmpty()) {
        return functions.lit(0.0);
      }
      Column hash = functions.shiftright(functions.xxhash64(new Column[] {frame.col(name)}), 11);
      return functions.when(frame.col(name).isNotNull(), hash.cast("double"));
    }

    BadInputException unevenWidths(int one, int other) {
      return fault(features, "it has vectors of " + one + " and of " + other + " features");
    }
  }

  /**
   * What the driver learns of the rows.
   *
   * @param width the length of the vectors, or −1 where there are no rows
   * @param fingerprint a hash of every number in its place
   */
  record Outline(int width, long fingerprint) implements Serializable {}

  static VectorRows of(Iterator<Row> rows, Columns columns) {
    Reader reader = new Reader(columns);
    SortedRows sorted = SortedRows.of(sink -> reader.read(rows, sink));
    return new VectorRows(
        sorted, new Outline(reader.width, reader.hash), reader.foldKeys.build().toArray());
  }

  static BadInputException fault(String column, String cause) {
    return BadInputException.in("column " + column, cause);
  }

  private static final class Reader {
    private final Columns columns;
    private final int[] starts = new int[RowBlock.FULL + 1];

    /** By a column's position, its values in the block. That of the features stays unused. */
    private final double[][] cells = new double[7][RowBlock.FULL];

    private final DoubleStream.Builder foldKeys = DoubleStream.builder();
    private long[] ids = new long[0];
    private double[] values = new double[0];
    private int count;
    private int width = -1;
    private long hash;

    Reader(Columns columns) {
      this.columns = columns;
    }

    void read(Iterator<Row> rows, Consumer<RowBlock> sink) {
      while (rows.hasNext()) {
        add(rows.next());
        if (count == RowBlock.FULL || starts[count] >= RowBlock.FULL || !rows.hasNext()) {
          RowLabels known =
              RowLabels.of(
                      Arrays.copyOf(cells[0], count),
                      given(2, !columns.weight().isEmpty()),
                      given(3, !columns.offset().isEmpty() || columns.shift() != 0))
                  .with(
                      new Survival(
                          given(4, !columns.event().isEmpty()),
                          given(5, !columns.strata().isEmpty())));
          sink.accept(new RowBlock(starts, ids, values, known));
          count = 0;
        }
      }
    }

    private double @Nullable [] given(int position, boolean present) {
      return present ? Arrays.copyOf(cells[position], count) : null;
    }

    private double take(Row row, int position, String column) {
      cells[position][count] =
          column.isEmpty() ? 0 : number(column, (Double) cell(row, position, column));
      return cells[position][count];
    }

    private void add(Row row) {
      take(row, 0, columns.label());
      if (take(row, 2, columns.weight()) < 0) {
        throw fault(columns.weight(), "the weight " + cells[2][count] + " is negative");
      }
      cells[3][count] = take(row, 3, columns.offset()) + columns.shift();
      double event = take(row, 4, columns.event());
      if (event != 0 && event != 1) {
        throw fault(columns.event(), "an event is 1, or 0 for a censored row, not " + event);
      }
      take(row, 5, columns.strata());
      if (!columns.foldBy().isEmpty()) {
        foldKeys.add(take(row, 6, columns.foldBy()));
      }
      Vector features = (Vector) cell(row, 1, columns.features());
      if (width >= 0 && features.size() != width) {
        throw columns.unevenWidths(width, features.size());
      }
      width = features.size();
      starts[count + 1] = append(features, starts[count]);
      count++;
    }

    private int append(Vector features, int start) {
      int[] places = features instanceof SparseVector sparse ? sparse.indices() : null;
      double[] given =
          features instanceof SparseVector sparse ? sparse.values() : features.toArray();
      if (start + given.length >= values.length) {
        int room = Math.max(start + given.length + 1, 2 * values.length);
        ids = Arrays.copyOf(ids, room);
        values = Arrays.copyOf(values, room);
      }
      int end = start;
      for (int k = 0; k < given.length; k++) {
        if (given[k] != 0) {
          ids[end] = places == null ? k : places[k];
          hash += ids[end];
          values[end++] = number(columns.features(), given[k]);
        }
      }
      if (columns.constant()) {
        ids[end] = features.size();
        values[end++] = 1;
      }
      return end;
    }

    private double number(String column, double value) {
      if (!Numbers.usable(value)) {
        throw fault(column, "the value " + Numbers.fault(Double.toString(value)));
      }
      hash = Seeds.mix(Seeds.mix(hash) + Double.doubleToLongBits(value));
      return value;
    }

    private static Object cell(Row row, int position, String column) {
      if (row.isNullAt(position)) {
        throw fault(column, "it holds a null");
      }
      return row.get(position);
    }
  }
}
