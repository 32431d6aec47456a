package dev.lariat.data.load;

import dev.lariat.engine.Spread;
import dev.lariat.objective.loss.Targets;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The targets of all rows: on the driver, or as a rule by which each shard makes its own. */
public final class RowTargets {
  /** A pure function of some rows' targets. */
  public interface Change<R> extends Function<Targets, R>, Serializable {}

  private record Sharded(Spread<RowShard> shards, Labelling labelling, Targets sample) {}

  private final @Nullable Sharded sharded;
  private @Nullable Targets all;

  private RowTargets(@Nullable Sharded sharded, @Nullable Targets all) {
    this.sharded = sharded;
    this.all = all;
  }

  public static RowTargets of(Targets all) {
    return new RowTargets(null, all);
  }

  /** The sample has the targets of a {@code LabelSample}. */
  public static RowTargets of(Spread<RowShard> shards, Labelling labelling, Targets sample) {
    return new RowTargets(new Sharded(shards, labelling, sample), null);
  }

  /** Rows that have every kind of target and the extreme ones: all, where the driver has them. */
  public Targets sample() {
    return sharded == null ? all() : sharded.sample();
  }

  /** The rule, where there is one. */
  public Optional<Labelling> labelling() {
    return Optional.ofNullable(sharded).map(Sharded::labelling);
  }

  /** Brings every row's targets to the driver, unless they are there. */
  public synchronized Targets all() {
    if (all == null) {
      List<Targets> parts = collect("gather labels", targets -> targets);
      Targets joined = Targets.concat(parts);
      all =
          new Targets(
              joined.labels(),
              parts.stream().anyMatch(part -> part.weights() != null) ? joined.weights() : null,
              parts.stream().anyMatch(part -> part.offsets() != null) ? joined.offsets() : null);
    }
    return all;
  }

  /** The function's result for each part of the rows, in order. */
  public <R extends Serializable> List<R> collect(String name, Change<R> function) {
    if (sharded == null) {
      return List.of(function.apply(all()));
    }
    Labelling labelling = sharded.labelling();
    return sharded.shards().collect(name, (index, shard) -> function.apply(labelling.of(shard)));
  }

  /** Other targets, by a change that treats each row alone. */
  public RowTargets changed(Change<Targets> change) {
    if (sharded == null) {
      return of(change.apply(all()));
    }
    Labelling labelling = sharded.labelling();
    return of(
        sharded.shards(),
        shard -> change.apply(labelling.of(shard)),
        change.apply(sharded.sample()));
  }
}
