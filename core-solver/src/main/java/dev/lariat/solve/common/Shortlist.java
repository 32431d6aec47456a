package dev.lariat.solve.common;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.PartitionState;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A partition's next working set as a scan finds it: the columns that must stay, and the most
 * promising others in ranked tiers, of which the driver will admit some. A group is one candidate.
 */
public final class Shortlist {
  /** Candidates of one partition that enter together: their best score, columns and bytes. */
  public record Tier(int partition, double score, long columns, long bytes)
      implements Serializable {
    static final int BYTES = Integer.BYTES + 3 * Long.BYTES;
  }

  private static final int TIERS = 48;

  private final int capacity;
  private final List<Coefficients> groups = new ArrayList<>();
  private final List<Coefficients> keptSlopes = new ArrayList<>();
  private final List<Coefficients> kept = new ArrayList<>();
  private long keptColumns;
  private long keptBytes;
  private long[] entries = new long[64];
  private float[] scores = new float[64];
  private long[] sizes = new long[64];
  private double[] slopes = new double[64];
  private int count;
  private float floor = Float.NEGATIVE_INFINITY;

  Shortlist(int capacity) {
    this.capacity = capacity;
  }

  /**
   * What a column counts for against the gather limit. Values that are all 1 are not stored. Coded
   * ones count in full, since a column's code depends on the block that it happens to lie in.
   */
  public static long bytes(ColumnBlock block, int j) {
    return bytes(block.size(j), 1) - (block.holdsOnes(j) ? (long) Double.BYTES * block.size(j) : 0);
  }

  public static long bytes(long entries, int columns) {
    return 12L * entries + 32L * columns;
  }

  /** Keeps columns for certain. */
  void keep(Coefficients columns, double[] gradient, long bytes) {
    kept.add(columns);
    keptSlopes.add(new Coefficients(columns.ids(), gradient));
    keptColumns += columns.size();
    keptBytes += bytes;
  }

  long keptBytes() {
    return keptBytes;
  }

  long keptColumns() {
    return keptColumns;
  }

  /** Offers a group, by its members' gradient. */
  void offer(Coefficients group, double score, long bytes) {
    groups.add(group);
    offer(-groups.size(), 0, score, bytes);
  }

  /** Offers a column by its id, or a group by its negative number. */
  void offer(long entry, double slope, double score, long bytes) {
    // A fourth root keeps the order, and brings any double of sane data into a float's range.
    float rounded = (float) (Math.signum(score) * Math.sqrt(Math.sqrt(Math.abs(score))));
    if (!(rounded > floor)) {
      return;
    }
    if (count == entries.length) {
      if (count >= 2L * capacity) {
        sortAndCut();
      }
      int room = Math.max(entries.length, 2 * count);
      entries = Arrays.copyOf(entries, room);
      scores = Arrays.copyOf(scores, room);
      sizes = Arrays.copyOf(sizes, room);
      slopes = Arrays.copyOf(slopes, room);
    }
    entries[count] = entry;
    scores[count] = rounded;
    slopes[count] = slope;
    sizes[count++] = bytes;
  }

  private static Coefficients join(List<Coefficients> parts) {
    return parts.size() == 1 ? parts.get(0) : Coefficients.join(parts);
  }

  private void sortAndCut() {
    long[] keys = new long[count];
    for (int k = 0; k < count; k++) {
      int bits = Float.floatToIntBits(-scores[k]);
      keys[k] = ((long) (bits ^ ((bits >> 31) & Integer.MAX_VALUE)) << 32) | k;
    }
    Arrays.sort(keys);
    long[] oldEntries = entries.clone();
    float[] oldScores = scores.clone();
    long[] oldSizes = sizes.clone();
    double[] oldSlopes = slopes.clone();
    count = Math.min(count, capacity);
    for (int k = 0; k < count; k++) {
      entries[k] = oldEntries[(int) keys[k]];
      scores[k] = oldScores[(int) keys[k]];
      sizes[k] = oldSizes[(int) keys[k]];
      slopes[k] = oldSlopes[(int) keys[k]];
    }
    floor = count == capacity ? scores[count - 1] : floor;
  }

  /**
   * The tiers, and the state: its extra vectors are each column's tier, from 1 or else 0, and its
   * gradient.
   */
  record Ranked(PartitionState state, List<Tier> tiers) {}

  Ranked rank(int partition) {
    sortAndCut();
    int columns = 0;
    for (int k = 0; k < count; k++) {
      columns += entries[k] < 0 ? groups.get((int) -entries[k] - 1).size() : 1;
    }
    long[] ids = new long[columns];
    double[] tierOf = new double[columns];
    double[] gradient = new double[columns];
    long[] tierColumns = new long[TIERS];
    long[] tierBytes = new long[TIERS];
    int perTier = (count - 1) / TIERS + 1;
    int at = 0;
    for (int k = 0; k < count; k++) {
      int tier = k / perTier;
      int size = 1;
      if (entries[k] < 0) {
        Coefficients group = groups.get((int) -entries[k] - 1);
        size = group.size();
        System.arraycopy(group.ids(), 0, ids, at, size);
        System.arraycopy(group.values(), 0, gradient, at, size);
      } else {
        ids[at] = entries[k];
        gradient[at] = slopes[k];
      }
      Arrays.fill(tierOf, at, at + size, tier + 1);
      at += size;
      tierColumns[tier] += size;
      tierBytes[tier] += sizes[k];
    }
    int[] order = SortedIds.order(ids);
    Coefficients candidates =
        new Coefficients(SortedIds.pick(ids, order), Vectors.pick(tierOf, order));
    Coefficients pulls = new Coefficients(candidates.ids(), Vectors.pick(gradient, order));
    Coefficients staying = join(kept);
    long[] all = SortedIds.union(staying.ids(), candidates.ids());
    List<Tier> tiers = new ArrayList<>();
    for (int tier = 0; tier * perTier < count; tier++) {
      tiers.add(new Tier(partition, scores[tier * perTier], tierColumns[tier], tierBytes[tier]));
    }
    return new Ranked(
        new PartitionState(
            all,
            staying.at(all),
            candidates.at(all),
            Vectors.plus(join(keptSlopes).at(all), 1, pulls.at(all))),
        tiers);
  }
}
