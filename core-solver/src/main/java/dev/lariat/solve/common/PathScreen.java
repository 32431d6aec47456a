package dev.lariat.solve.common;

import dev.lariat.base.matrix.QuantisedColumns;
import dev.lariat.engine.Partition;
import java.util.ArrayList;
import java.util.List;

/**
 * A partition's dense resident blocks in rounded form. That costs about four scans, so it is made
 * only once a path has begun. A scan's result is the same with it or without.
 *
 * @param token that of the rules whose centres the columns have
 * @param lambdas how many values of λ have been scanned, of which this was the last
 * @param blocks empty until it is worth having them
 */
public record PathScreen(long token, double lambda, int lambdas, List<QuantisedColumns> blocks) {
  private static final int LEAST_LAMBDAS = 3;

  /** The partition's rounded blocks for a scan at λ, or none. */
  public static List<QuantisedColumns> of(Partition partition, ColumnRules rules, double lambda) {
    if (!partition.columns().resident()
        || !QuantisedColumns.suit(
            partition.columns().columns(), partition.columns().entries(), partition.rows())) {
      return List.of();
    }
    PathScreen last = partition.latest(PathScreen.class);
    boolean known = last != null && last.token() == rules.token();
    if (last != null && known && (last.lambda() == lambda || !last.blocks().isEmpty())) {
      return last.blocks();
    }
    int lambdas = last != null && known ? last.lambdas() + 1 : 1;
    List<QuantisedColumns> blocks = new ArrayList<>();
    if (lambdas >= LEAST_LAMBDAS) {
      partition
          .columns()
          .forEach(
              block ->
                  blocks.add(
                      new QuantisedColumns(
                          block,
                          partition.rows(),
                          BlockMoments.of(
                                  partition,
                                  rules,
                                  rules.shape().standardize(),
                                  block,
                                  blocks.size())
                              .centres())));
    }
    PathScreen next = new PathScreen(rules.token(), lambda, lambdas, blocks);
    return partition.memo(PathScreen.class, new Object(), () -> next).blocks();
  }
}
