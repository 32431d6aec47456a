package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.solve.common.ScanSummary;
import dev.lariat.solve.common.Shortlist.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The driver's choice from the partitions' shortlists.
 *
 * @param tiers how many of each partition's tiers enter its working set
 * @param bytes the size of all working sets together
 * @param newBytes the size of the admitted tiers
 */
record Admission(int[] tiers, long columns, long bytes, long newBytes) implements LocalStep.Entry {

  /**
   * Takes the best tiers until they hold the wanted columns. It stops short of the gather limit if
   * that still lets the working set grow by a tenth, or takes in every violator.
   */
  static Admission plan(ScanSummary scan, int partitions, long wanted, long gatherLimit) {
    List<Tier> all = new ArrayList<>(scan.tiers());
    all.sort(Comparator.comparingDouble(tier -> -tier.score()));
    int[] tiers = new int[partitions];
    long kept = scan.keptColumns();
    long bytes = scan.keptBytes();
    long added = 0;
    for (Tier tier : all) {
      boolean crossesLimit = bytes <= gatherLimit && bytes + tier.bytes() > gatherLimit;
      if (added >= wanted
          || (crossesLimit && (10 * added > Math.max(kept, wanted) || tier.score() <= 0))) {
        break;
      }
      tiers[tier.partition()]++;
      added += tier.columns();
      bytes += tier.bytes();
    }
    return new Admission(tiers, kept + added, bytes, bytes - scan.keptBytes());
  }

  /** A partition's state after a scan, less the candidates that were not admitted. */
  @Override
  public PartitionState enter(Partition partition, PartitionState shortlisted) {
    double[] tierOf = shortlisted.extra()[0];
    int[] admitted = new int[tierOf.length];
    int count = 0;
    for (int k = 0; k < tierOf.length; k++) {
      if (tierOf[k] <= tiers[partition.index()]) {
        admitted[count++] = k;
      }
    }
    admitted = Arrays.copyOf(admitted, count);
    return new PartitionState(
        SortedIds.pick(shortlisted.ids(), admitted), Vectors.pick(shortlisted.x(), admitted));
  }
}
