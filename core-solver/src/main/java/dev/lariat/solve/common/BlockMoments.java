package dev.lariat.solve.common;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block's scales and centres, each null where all are the default. They take passes to find. */
public record BlockMoments(double @Nullable [] scales, double @Nullable [] centres) {
  private record Resident(List<BlockMoments> byBlock) {}

  public double scale(int j) {
    return scales == null ? 1 : scales[j];
  }

  public double centre(int j) {
    return centres == null ? 0 : centres[j];
  }

  /** Those of the partition's block with this index. They are kept if its columns are resident. */
  public static BlockMoments of(
      Partition partition, ColumnRules rules, boolean standardize, ColumnBlock block, int index) {
    if (!partition.columns().resident()) {
      return find(rules, standardize, block);
    }
    Object[] key = {rules.token(), standardize};
    return partition
        .memo(Resident.class, key, () -> findAll(partition, rules, standardize))
        .byBlock()
        .get(index);
  }

  private static BlockMoments find(ColumnRules rules, boolean standardize, ColumnBlock block) {
    double[] centres = rules.mayCentre(block) ? rules.centres(block) : null;
    return new BlockMoments(
        standardize ? rules.scales(block) : null,
        centres != null && Vectors.nonzeros(centres) > 0 ? centres : null);
  }

  private static Resident findAll(Partition partition, ColumnRules rules, boolean standardize) {
    List<BlockMoments> byBlock = new ArrayList<>();
    partition.columns().forEach(block -> byBlock.add(find(rules, standardize, block)));
    return new Resident(byBlock);
  }
}
