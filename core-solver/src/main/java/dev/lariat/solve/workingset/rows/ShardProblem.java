package dev.lariat.solve.workingset.rows;

import dev.lariat.data.load.Labelling;
import dev.lariat.data.load.RowShard;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import java.io.Serializable;

/**
 * What every task carries: enough to derive, from a shard alone, the loss on the working set. What
 * is derived stays with the shard, and is made again if the task lands elsewhere.
 *
 * @param token differs between any two labellings of one driver
 */
record ShardProblem(
    long token, Loss loss, Labelling labelling, double totalWeight, Shared<ColumnChoice> choice)
    implements Serializable {
  ShardProblem with(Shared<ColumnChoice> newChoice) {
    return new ShardProblem(token, loss, labelling, totalWeight, newChoice);
  }

  Targets targets(RowShard shard) {
    return shard.partition().memo(Targets.class, token, () -> labelling.of(shard));
  }

  ShardPass pass(RowShard shard) {
    return new ShardPass(loss, targets(shard), totalWeight, tiles(shard));
  }

  Tiles tiles(RowShard shard) {
    return Tiles.of(shard, choice.get());
  }
}
