package dev.lariat.solve.common;

import dev.lariat.engine.Exchange;
import dev.lariat.engine.Reply;
import dev.lariat.objective.penalty.PenaltyGap;
import java.util.ArrayList;
import java.util.List;

/**
 * What a {@link Scan} found in one partition, or in all of them.
 *
 * @param penalty the penalty's share of the objective and of the gap
 * @param freeExcess the largest |aⱼ·θ| of a free column, relative to the size of its terms
 * @param centreProduct Σ centreⱼ · xⱼ
 * @param keptColumns the columns that stay in the working set, being non-zero or free
 * @param keptBytes their size against the gather limit
 * @param violators the other columns that violate optimality
 * @param tiers the shortlisted candidates, each partition's best first
 */
public record ScanSummary(
    PenaltyGap penalty,
    double freeExcess,
    double centreProduct,
    long nonzeros,
    long columns,
    long entries,
    long keptColumns,
    long keptBytes,
    long violators,
    List<Shortlist.Tier> tiers)
    implements Reply {

  /** Adds up the partitions' replies, in their order. */
  static ScanSummary of(Exchange<ScanSummary> scan) {
    PenaltyGap penalty = new PenaltyGap();
    List<Shortlist.Tier> tiers = new ArrayList<>();
    for (ScanSummary reply : scan.replies()) {
      penalty.add(reply.penalty);
      tiers.addAll(reply.tiers);
    }
    return new ScanSummary(
        penalty,
        scan.max(ScanSummary::freeExcess),
        scan.total(ScanSummary::centreProduct),
        scan.count(ScanSummary::nonzeros),
        scan.count(ScanSummary::columns),
        scan.count(ScanSummary::entries),
        scan.count(ScanSummary::keptColumns),
        scan.count(ScanSummary::keptBytes),
        scan.count(ScanSummary::violators),
        tiers);
  }

  @Override
  public long bytes() {
    return PenaltyGap.BYTES + 8L * Long.BYTES + (long) Shortlist.Tier.BYTES * tiers.size();
  }
}
