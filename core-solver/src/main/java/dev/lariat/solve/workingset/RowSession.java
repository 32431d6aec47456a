package dev.lariat.solve.workingset;

import dev.lariat.data.load.Labelling;
import dev.lariat.data.load.RowRanges;
import dev.lariat.data.load.RowShard;
import dev.lariat.data.load.ShardedPartitions;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.workingset.rows.RowSolver;
import java.util.ArrayList;
import java.util.List;

/** A solver by rows, with whatever had to be copied or shared for it. */
final class RowSession implements AutoCloseable {
  private final List<Runnable> releases = new ArrayList<>();
  private final RowSolver solver;

  RowSession(Run run) {
    try {
      Spread<RowShard> shards = shards(run);
      solver =
          new RowSolver(
              run, shards, run.problem().rows().labelling().orElseGet(() -> sliced(run, shards)));
      releases.add(solver::close);
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
  }

  private Spread<RowShard> shards(Run run) {
    if (run.partitions() instanceof ShardedPartitions loaded) {
      return loaded.shards();
    }
    Spread<RowShard> copy =
        run.shuffle("shard", name -> RowRanges.shardsOf(name, run.partitions()));
    releases.add(copy::close);
    return copy;
  }

  private Labelling sliced(Run run, Spread<RowShard> shards) {
    Shared<Targets> targets = shards.share(run.problem().targets());
    releases.add(targets::close);
    return new Labelling.Sliced(targets);
  }

  RowSolver solver() {
    return solver;
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
  }
}
