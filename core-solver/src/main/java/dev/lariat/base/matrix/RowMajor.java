package dev.lariat.base.matrix;

/** A block by rows: row i has the entries from starts[i], by ascending column position. */
public record RowMajor(int[] starts, int[] columns, double[] values) {
  public static RowMajor of(ColumnBlock block, int rows) {
    int[] starts = new int[rows + 1];
    for (int e = 0; e < block.entries(); e++) {
      starts[block.row(e)]++;
    }
    for (int i = 0; i < rows; i++) {
      starts[i + 1] += starts[i];
    }
    int[] columns = new int[block.entries()];
    double[] values = new double[columns.length];
    // Filled from the back, so that each row's end moves down to its start.
    for (int j = block.columns() - 1; j >= 0; j--) {
      for (int e = block.start(j); e < block.start(j + 1); e++) {
        int at = --starts[block.row(e)];
        columns[at] = j;
        values[at] = block.value(e);
      }
    }
    return new RowMajor(starts, columns, values);
  }
}
