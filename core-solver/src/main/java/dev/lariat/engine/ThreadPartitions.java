package dev.lariat.engine;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.base.matrix.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Partitions in this process. */
public final class ThreadPartitions implements Partitions {
  /** Partitions run in waves whose row vectors take at most this many bytes before being summed. */
  private static final long WAVE_BYTES = 64L << 20;

  private final Partition[] partitions;
  private final PartitionState[] states;
  private final int rows;
  private final Workers workers;
  private final Runnable onClose;
  private long sharedBytes;

  public ThreadPartitions(List<? extends ColumnSource> columns, int rows, Workers workers) {
    this(columns, rows, workers, () -> {});
  }

  public ThreadPartitions(
      List<? extends ColumnSource> columns, int rows, Workers workers, Runnable onClose) {
    this.partitions = new Partition[columns.size()];
    Arrays.setAll(partitions, k -> new Partition(k, rows, columns.get(k)));
    this.states = new PartitionState[columns.size()];
    Arrays.fill(states, PartitionState.EMPTY);
    this.rows = rows;
    this.workers = workers;
    this.onClose = onClose;
  }

  /** Cuts a block into consecutive runs of columns with about equal entries. */
  public static ThreadPartitions split(ColumnBlock block, int rows, int count, Workers workers) {
    List<ColumnSource> sources = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      sources.add(ResidentColumns.run(block, k, count));
    }
    return new ThreadPartitions(sources, rows, workers);
  }

  /** The bytes that a shared value counts for in the trace. */
  public static long payloadBytes(Object value) {
    if (value instanceof double[] vector) {
      return 8L * vector.length;
    }
    return value instanceof Coefficients coefficients ? coefficients.bytes() : 0;
  }

  @Override
  public int count() {
    return partitions.length;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public <R extends Reply> Exchange<R> run(String name, Step<R> step) {
    List<R> replies = new ArrayList<>();
    List<double[]> sums = new ArrayList<>();
    long[] nanos = new long[count()];
    long received = 0;
    int wave = (int) Math.max(workers.threads(), WAVE_BYTES / (8L * rows + 1));
    for (int from = 0; from < count(); from += wave) {
      int first = from;
      int size = Math.min(wave, count() - from);
      List<Step.Outcome<R>> outcomes = new ArrayList<>(Collections.nCopies(size, null));
      workers.run(
          size,
          k -> {
            long began = System.nanoTime();
            outcomes.set(k, step.apply(partitions[first + k], states[first + k]));
            nanos[first + k] = System.nanoTime() - began;
          });
      for (Step.Outcome<R> outcome : outcomes) {
        states[replies.size()] = outcome.state();
        replies.add(outcome.reply());
        received += outcome.reply().bytes() + addVectors(outcome.vectors(), sums);
      }
    }
    long sent = sharedBytes;
    sharedBytes = 0;
    return new Exchange<>(
        replies, sums, sent, received, Arrays.stream(nanos).max().orElse(0) / 1e9);
  }

  private long addVectors(List<RowVector> vectors, List<double[]> sums) {
    long bytes = 0;
    for (int v = 0; v < vectors.size(); v++) {
      if (v == sums.size()) {
        sums.add(new double[rows]);
      }
      vectors.get(v).addTo(sums.get(v));
      bytes += vectors.get(v).bytes();
    }
    return bytes;
  }

  @Override
  public <R extends Reply> R read(String name, int partition, Step<R> step) {
    return step.apply(partitions[partition], states[partition]).reply();
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    sharedBytes += payloadBytes(value);
    return new Shared.Inline<>(value);
  }

  @Override
  public Spread<ColumnSource> columns() {
    return new ThreadSpread<>(Arrays.stream(partitions).map(Partition::columns).toList(), workers);
  }

  @Override
  public void reset() {
    Arrays.fill(states, PartitionState.EMPTY);
  }

  @Override
  public Partitions redistribute(
      String name,
      int newRows,
      Spread.Scatter<ColumnSource> scatter,
      Spread.Gather<ColumnSource> gather) {
    try (Spread<ColumnSource> moved = columns().shuffle(name, count(), scatter, gather)) {
      return new ThreadPartitions(moved.collect(name, (index, own) -> own), newRows, workers);
    }
  }

  @Override
  public void close() {
    onClose.run();
  }
}
