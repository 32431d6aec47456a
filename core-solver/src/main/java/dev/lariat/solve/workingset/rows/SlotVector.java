package dev.lariat.solve.workingset.rows;

/**
 * A vector over the working set, laid out for one shard's {@link Tiles}.
 *
 * @param common a number for each column that is not rare in the shard
 * @param rare a number for each entry of the other columns, tile by tile
 */
record SlotVector(double[] common, double[] rare) {
  /** Room for sums that overwrite each tile's rare numbers, once they have been read. */
  SlotVector sumsInPlace() {
    return new SlotVector(new double[common.length], rare);
  }
}
