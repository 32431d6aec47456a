package dev.lariat.solve.workingset;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.WorkingSet;
import dev.lariat.solve.workingset.quadratic.Cluster;
import dev.lariat.solve.workingset.quadratic.Sketches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * A copy of the working set in which correlated columns share a partition. Rounds converge at a
 * rate set by the correlations between partitions, and near-copies of a column in two of them cost
 * hundreds of rounds. The driver sees a sketch of each column, never the column.
 *
 * @param partitions the copy, which the caller closes
 * @param start the working set's coefficients
 */
record Placement(Partitions partitions, Coefficients start) {
  /** Larger working sets stay where they are, which bounds what the driver holds to about 30 MB. */
  private static final int MOST_COLUMNS = 1 << 16;

  /** One round for the sketches, and one for the copy. */
  private static final int ROUNDS = 2;

  /** Whether a working set can be placed, and has anything to gain. */
  static boolean applies(Run run, Admission admission) {
    return run.partitions().count() > 1
        && admission.columns() <= MOST_COLUMNS
        && !run.problem().penalty().hasGroups()
        && run.limit(ROUNDS + Reserve.DESCENT).isEmpty();
  }

  /** Applies the admission and copies the working set, in two rounds. */
  static Placement of(Run run, ColumnRules rules, Admission admission) {
    Exchange<Sketched> exchange = run.exchange("sketch", new Sketch(rules, admission));

    ColumnBlock sketches = ColumnBlock.merge(exchange.each(Sketched::sketches));
    Coefficients start = Coefficients.join(exchange.each(Sketched::coefficients));
    Coefficients sizes =
        Coefficients.join(
            exchange.each(reply -> new Coefficients(reply.sketches().ids(), reply.sizes())));
    int count = run.partitions().count();
    int most = Math.max(Cluster.MOST, sketches.columns() / (2 * count));
    int[][] clusters = Sketches.link(sketches, run.partitions().rows()).clusters(most);
    Move move = new Move(sketches.ids(), balance(clusters, sizes.values(), count));
    return new Placement(run.redistribute("place", move), start);
  }

  /** Gives each cluster, the one with the most entries first, to the partition with the fewest. */
  private static int[] balance(int[][] clusters, double[] sizes, int count) {
    record Load(int index, double entries) {}
    Comparator<Load> order =
        Comparator.comparingDouble(Load::entries).thenComparingInt(Load::index);
    List<Load> jobs = new ArrayList<>();
    for (int[] cluster : clusters) {
      jobs.add(new Load(jobs.size(), Arrays.stream(cluster).mapToDouble(j -> sizes[j] + 1).sum()));
    }
    jobs.sort(order.reversed());
    PriorityQueue<Load> loads = new PriorityQueue<>(order);
    IntStream.range(0, count).forEach(k -> loads.add(new Load(k, 0)));
    int[] targets = new int[sizes.length];
    for (Load job : jobs) {
      Load lightest = loads.remove();
      for (int j : clusters[job.index()]) {
        targets[j] = lightest.index();
      }
      loads.add(new Load(lightest.index(), lightest.entries() + job.entries()));
    }
    return targets;
  }

  /** A working set's sketches, with each column's number of entries and its coefficient. */
  private record Sketched(ColumnBlock sketches, double[] sizes, Coefficients coefficients)
      implements Reply {
    @Override
    public long bytes() {
      return sketches.bytes() + 8L * sizes.length + coefficients.bytes();
    }
  }

  private record Sketch(ColumnRules rules, Admission admission) implements Step<Sketched> {
    @Override
    public Outcome<Sketched> apply(Partition partition, PartitionState shortlisted) {
      PartitionState state = admission.enter(partition, shortlisted);
      ColumnBlock columns = WorkingSet.of(partition, rules, state.ids()).columns();
      double[] sizes = new double[columns.columns()];
      Arrays.setAll(sizes, columns::size);
      ColumnBlock sketches = Sketches.of(ColumnList.of(columns), Workers.SERIAL);
      return new Outcome<>(state, new Sketched(sketches.compact(), sizes, state.coefficients()));
    }
  }

  private record Move(long[] ids, int[] targets) implements Spread.Scatter<ColumnSource> {
    @Override
    public Iterator<Spread.Piece> pieces(int index, ColumnSource columns) {
      ColumnBlock block = columns.select(ids);
      return Spread.cut(block, j -> targets[Arrays.binarySearch(ids, block.id(j))]).iterator();
    }
  }
}
