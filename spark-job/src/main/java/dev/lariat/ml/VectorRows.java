package dev.lariat.ml;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Seeds;
import dev.lariat.data.load.SortedRows;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.text.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;

/** The rows of one partition of a data frame, as the loader takes them. */
record VectorRows(SortedRows rows, Outline outline) implements Serializable {
  /** The names of a row's columns, in their order. Without weights the last is empty. */
  record Columns(String label, String features, String weight) implements Serializable {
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
    return new VectorRows(sorted, new Outline(reader.width, reader.hash));
  }

  static BadInputException fault(String column, String cause) {
    return BadInputException.in("column " + column, cause);
  }

  private static final class Reader {
    private final Columns columns;
    private final int[] starts = new int[RowBlock.FULL + 1];
    private final double[] labels = new double[RowBlock.FULL];
    private final double[] weights = new double[RowBlock.FULL];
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
          double[] given = columns.weight().isEmpty() ? null : Arrays.copyOf(weights, count);
          RowLabels known = RowLabels.of(Arrays.copyOf(labels, count), given, null);
          sink.accept(new RowBlock(starts, ids, values, known));
          count = 0;
        }
      }
    }

    private void add(Row row) {
      labels[count] = number(columns.label(), (Double) cell(row, 0, columns.label()));
      weights[count] = number(columns.weight(), (Double) cell(row, 2, columns.weight()));
      if (weights[count] < 0) {
        throw fault(columns.weight(), "the weight " + weights[count] + " is negative");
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
      if (start + given.length > values.length) {
        int room = Math.max(start + given.length, 2 * values.length);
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
