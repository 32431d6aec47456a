package dev.lariat.data.load;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.store.Digest;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The hash by which a checkpoint knows its data: a sum over the entries, chained through the
 * labels, then the weights, then the offsets. Checkpoints store it, so it must never change.
 */
final class Fingerprint {
  /** Chains a hash through consecutive rows. */
  private interface Link extends Serializable {
    long chain(long hash, RowLabels rows);
  }

  /** Does so through all rows. */
  private interface Rows {
    long chain(long hash, Link link);
  }

  private Fingerprint() {}

  static long digest(ColumnSource source, long firstRow) {
    long[] sum = {0};
    source.forEach(block -> sum[0] += Digest.of(block, firstRow));
    return sum[0];
  }

  static String of(long digest, RowLabels labels) {
    return of(digest, (hash, link) -> link.chain(hash, labels));
  }

  /** The chain goes from shard to shard, a job for each. {@code sample} spells the words. */
  static String of(Spread<RowShard> shards, RowLabels sample) {
    long digest =
        shards
            .collect("fingerprint", (index, shard) -> digest(shard.columns(), shard.firstRow()))
            .stream()
            .mapToLong(Long::longValue)
            .sum();
    return of(
        digest,
        (start, link) -> {
          long hash = start;
          for (int k = 0; k < shards.count(); k++) {
            int wanted = k;
            long before = hash;
            Spread.Visitor<RowShard, Long> one =
                (index, shard) ->
                    index == wanted
                        ? link.chain(
                            before, Objects.requireNonNull(shard.labels()).spelledAs(sample))
                        : 0;
            hash = shards.collect("fingerprint", one).get(k);
          }
          return hash;
        });
  }

  private static String of(long digest, Rows rows) {
    long hash = rows.chain(digest, Fingerprint::labels);
    hash = rows.chain(Seeds.mix(hash), (start, some) -> fold(start, some.weights()));
    hash = rows.chain(Seeds.mix(hash), (start, some) -> fold(start, some.offsets()));
    return HexFormat.of().toHexDigits(hash);
  }

  private static long labels(long start, RowLabels labels) {
    long hash = start;
    for (int row = 0; row < labels.rows(); row++) {
      double number = labels.number(row);
      long label =
          Double.isNaN(number) ? labels.spelling(row).hashCode() : Double.doubleToLongBits(number);
      hash = Seeds.mix(hash + label);
    }
    return hash;
  }

  private static long fold(long start, double @Nullable [] values) {
    long hash = start;
    for (int row = 0; values != null && row < values.length; row++) {
      hash = Seeds.mix(hash + Double.doubleToLongBits(values[row]));
    }
    return hash;
  }
}
