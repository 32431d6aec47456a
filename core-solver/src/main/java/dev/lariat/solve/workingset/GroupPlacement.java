package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import dev.lariat.objective.penalty.FeatureGroups;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Brings each group's columns into one block of one partition. Other columns stay where they are.
 */
public record GroupPlacement(FeatureGroups groups, int count)
    implements Spread.Scatter<ColumnSource> {

  /**
   * New partitions with whole groups. They are a copy in memory unless {@link StreamedGroups} will
   * do.
   */
  public static Partitions regroup(Partitions partitions, FeatureGroups groups) {
    return StreamedGroups.of(partitions, groups)
        .orElseGet(
            () ->
                partitions.redistribute(
                    "place groups",
                    partitions.rows(),
                    new GroupPlacement(groups, partitions.count())));
  }

  @Override
  public Iterator<Spread.Piece> pieces(int index, ColumnSource columns) {
    List<Spread.Piece> pieces = new ArrayList<>();
    columns.forEach(block -> pieces.addAll(Spread.cut(block, j -> target(index, block.id(j)))));
    return pieces.iterator();
  }

  private int target(int home, long id) {
    int group = groups.groupOf(id);
    return group < 0 ? home : (int) ((long) group * count / groups.count());
  }
}
