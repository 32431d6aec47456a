package dev.lariat.base.matrix;

/** A block by rows: row i has the entries from starts[i], by ascending column position. */
public record RowMajor(int[] starts, int[] columns, double[] values) {
  public static RowMajor of(ColumnBlock block, int rows) {
    return of(ColumnList.of(block), rows);
  }

  public static RowMajor of(ColumnList list, int rows) {
    int[] starts = new int[rows + 1];
    for (int j = 0; j < list.columns(); j++) {
      ColumnBlock block = list.block(j);
      for (int e = block.start(list.position(j)), end = e + list.size(j); e < end; e++) {
        starts[block.row(e)]++;
      }
    }
    for (int i = 0; i < rows; i++) {
      starts[i + 1] += starts[i];
    }
    int[] columns = new int[starts[rows]];
    double[] values = new double[columns.length];
    // Filled from the back, so that each row's end moves down to its start.
    for (int j = list.columns() - 1; j >= 0; j--) {
      ColumnBlock block = list.block(j);
      for (int e = block.start(list.position(j)), end = e + list.size(j); e < end; e++) {
        int at = --starts[block.row(e)];
        columns[at] = j;
        values[at] = block.value(e);
      }
    }
    return new RowMajor(starts, columns, values);
  }
}
