package dev.lariat.solve.workingset;

import dev.lariat.data.load.Bundles;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.GroupedPartitions;
import dev.lariat.engine.Partitions;
import dev.lariat.objective.penalty.FeatureGroups;
import java.util.Optional;

/**
 * Brings each group's columns into one block of one partition. Groups in runs of ids stay where
 * they are ({@link StreamedGroups}). Others are copied as {@link Bundles}, to memory or to files.
 */
public final class GroupPlacement {
  private GroupPlacement() {}

  /**
   * The partitions for all fits on the data, which close with it. Where memory has no room for a
   * copy of the columns, the groups are placed here, once.
   */
  public static Partitions forAllFits(Dataset data, FeatureGroups groups) {
    if (groups.count() == 0 || data.hasRoomForCopy()) {
      return data.partitions();
    }
    return StreamedGroups.of(data.partitions(), groups)
        .or(() -> data.sortByGroups(groups))
        .map(data::closeWith)
        .orElseGet(data::partitions);
  }

  /** New partitions for one fit, which the caller closes. Empty if the given ones will do. */
  public static Optional<Partitions> forOneFit(Partitions partitions, FeatureGroups groups) {
    if (groups.count() == 0 || partitions instanceof GroupedPartitions) {
      return Optional.empty();
    }
    return StreamedGroups.of(partitions, groups)
        .or(() -> Optional.of(Bundles.of(partitions, groups).inMemory(partitions)));
  }
}
