package dev.lariat.engine;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import java.io.Serializable;

/**
 * The column partitions of one matrix, each with a state. The algorithm is written against this
 * interface alone, so that threads and Spark give the same bits.
 */
public interface Partitions extends AutoCloseable {
  int count();

  int rows();

  /**
   * Runs one round: applies the step to every partition and keeps the new states. Each row of a sum
   * is added up in partition order, from 0.
   *
   * @throws StateLostException if the states can no longer be had
   */
  <R extends Reply> Exchange<R> run(String name, Step<R> step);

  /** Applies the step to one partition and returns its reply. The state stays as it was. */
  <R extends Reply> R read(String name, int partition, Step<R> step);

  /** Makes a large immutable value readable by steps, at the cost of one copy for each process. */
  <T extends Serializable> Shared<T> share(T value);

  /** The columns themselves, for work that needs no state. The caller must not close the spread. */
  Spread<ColumnSource> columns();

  /** Empties every state. */
  void reset();

  /**
   * As many new partitions, in memory, over a matrix of {@code rows} rows: each holds what {@code
   * gather} makes of the pieces that were sent to it. These partitions stay usable.
   */
  Partitions redistribute(
      String name,
      int rows,
      Spread.Scatter<ColumnSource> scatter,
      Spread.Gather<ColumnSource> gather);

  /** The same with each partition's pieces merged into one block. */
  default Partitions redistribute(String name, int rows, Spread.Scatter<ColumnSource> scatter) {
    return redistribute(
        name,
        rows,
        scatter,
        (target, pieces) -> new ResidentColumns(ColumnBlock.merge(pieces).compact()));
  }

  @Override
  void close();
}
