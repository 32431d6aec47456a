package dev.lariat.spark;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.spark.Round.Answer;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.PartitionPruningRDD;
import scala.runtime.AbstractFunction1;

/** Partitions on Spark's executors. Every round is one job over the same cached RDD of columns. */
final class SparkPartitions implements Partitions {
  private final SparkContext context;
  private final SparkSpread<ColumnSource> columns;
  private final int rows;
  private final Transport transport;
  private States states = new States.Empty();
  private long sharedBytes;

  SparkPartitions(SparkSpread<ColumnSource> columns, int rows, Transport transport) {
    this.context = columns.items().context();
    this.columns = columns;
    this.rows = rows;
    this.transport = transport;
  }

  @Override
  public int count() {
    return columns.count();
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public <R extends Reply> Exchange<R> run(String name, Step<R> step) {
    States next =
        transport.byReference() ? new States.InProcess(count()) : new StateBlocks(context, count());
    Round round = new Round(step, rows, states, next);
    Summand.Totals<Answer> totals;
    try {
      totals = play(name, round);
    } catch (RuntimeException failure) {
      next.drop(context);
      throw failure;
    }
    moveTo(next);
    @SuppressWarnings("unchecked") // Each reply was made by the step.
    List<R> replies = totals.results().stream().map(answer -> (R) answer.reply()).toList();
    long received = totals.bytes() + replies.stream().mapToLong(Reply::bytes).sum();
    long slowest = totals.results().stream().mapToLong(Answer::nanos).max().orElse(0);
    long sent = sharedBytes;
    sharedBytes = 0;
    return new Exchange<>(replies, totals.sums(), sent, received, slowest / 1e9);
  }

  private Summand.Totals<Answer> play(String name, Round round) {
    int ranges = transport.ranges(count(), rows);
    if (ranges > 0) {
      return new RangeSums<>(round, rows, ranges).run(name, columns.items());
    }
    if (!transport.byReference()) {
      return Summand.add(Jobs.run(name, columns.items(), round), rows);
    }
    Wire.check(round.step());
    return Summand.add(Jobs.runInProcess(name, columns.items(), round), rows);
  }

  @Override
  public <R extends Reply> R read(String name, int partition, Step<R> step) {
    Objects.checkIndex(partition, count());
    States current = states;
    int height = rows;
    return Jobs.run(
            name,
            PartitionPruningRDD.create(columns.items(), new Only(partition)),
            (unused, item) ->
                step.apply(item.partition(partition, height), current.read(partition)).reply())
        .get(0);
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    sharedBytes += ThreadPartitions.payloadBytes(value);
    return transport.byReference() ? new Handover<>(value) : new BroadcastValue<>(context, value);
  }

  @Override
  public Spread<ColumnSource> columns() {
    return columns;
  }

  @Override
  public void reset() {
    moveTo(new States.Empty());
  }

  @Override
  public Partitions redistribute(
      String name,
      int newRows,
      Spread.Scatter<ColumnSource> scatter,
      Spread.Gather<ColumnSource> gather) {
    return new SparkPartitions(columns.shuffle(name, count(), scatter, gather), newRows, transport);
  }

  @Override
  public void close() {
    reset();
    columns.close();
  }

  private void moveTo(States next) {
    states.drop(context);
    states = next;
  }

  private static final class Only extends AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1;

    private final int partition;

    Only(int partition) {
      this.partition = partition;
    }

    @Override
    public Object apply(Object index) {
      return index.equals(partition);
    }
  }
}
