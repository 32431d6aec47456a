package dev.lariat.data.load;

import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Targets;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives a shard's rows their targets, where the shard lies. It is a pure function. */
public interface Labelling extends Serializable {
  Targets of(RowShard shard);

  /** Each shard takes its part of the targets of all rows. */
  record Sliced(Shared<Targets> all) implements Labelling {
    @Override
    public Targets of(RowShard shard) {
      int from = Math.toIntExact(shard.firstRow());
      int to = from + shard.rows();
      return new Targets(
          Arrays.copyOfRange(all.get().labels(), from, to),
          slice(all.get().weights(), from, to),
          slice(all.get().offsets(), from, to));
    }

    private static double @Nullable [] slice(double @Nullable [] values, int from, int to) {
      return values == null ? null : Arrays.copyOfRange(values, from, to);
    }
  }
}
