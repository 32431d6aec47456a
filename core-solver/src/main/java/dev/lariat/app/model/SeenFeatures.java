package dev.lariat.app.model;

import dev.lariat.base.files.JsonObject;
import dev.lariat.data.load.Dataset;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Ranges of ids that cover the training data's features, so that {@code predict} can tell an unseen
 * feature from one whose coefficient is 0. Ids with too many holes are covered by a single range.
 *
 * @param ends the first and the last id of each range, ascending
 */
public record SeenFeatures(long[] ends) implements Serializable {
  public static final String FIELD = "featureIds";
  public static final SeenFeatures ALL = new SeenFeatures(new long[] {0, Long.MAX_VALUE});

  private static final int MOST_RANGES = 200;

  public static SeenFeatures of(Dataset data) {
    List<long[]> ranges = new ArrayList<>();
    for (Ends reply : data.look("list the features", new Listing())) {
      long[] ends = reply.ids();
      for (int k = 0; k < ends.length; k += 2) {
        ranges.add(new long[] {ends[k], ends[k + 1]});
      }
    }
    ranges.sort(Arrays::compare);
    Ranges joined = new Ranges();
    ranges.forEach(range -> joined.add(range[0], range[1]));
    return new SeenFeatures(joined.ends());
  }

  /** Those of a model file; all, if it does not say. */
  public static SeenFeatures of(JsonObject model) {
    if (!model.has(FIELD)) {
      return ALL;
    }
    Ranges ranges = new Ranges();
    try {
      for (String range : model.text(FIELD).split(",", -1)) {
        if (!range.isEmpty()) {
          String[] ends = range.split("-", 2);
          ranges.add(Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1]));
        }
      }
    } catch (NumberFormatException unreadable) {
      throw model.damaged("the field \"" + FIELD + "\" is no list of ranges");
    }
    return new SeenFeatures(ranges.ends());
  }

  public boolean covers(long id) {
    int position = Arrays.binarySearch(ends, id);
    return position >= 0 || (-position - 1) % 2 == 1;
  }

  /** How many entries of the partitions are of other features. */
  public long unseenEntries(Partitions partitions) {
    return (long)
        partitions.run("count unseen features", new Counting(this)).total(Reply.Scalar::value);
  }

  private record Counting(SeenFeatures seen) implements Step<Reply.Scalar> {
    @Override
    public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
      long[] unseen = {0};
      partition
          .columns()
          .forEach(
              block -> {
                for (int j = 0; j < block.columns(); j++) {
                  unseen[0] += seen.covers(block.id(j)) ? 0 : block.size(j);
                }
              });
      return new Outcome<>(state, new Reply.Scalar((double) unseen[0]));
    }
  }

  /** Such as "1-13,20". */
  public String spelled() {
    List<String> ranges = new ArrayList<>();
    for (int k = 0; k < ends.length; k += 2) {
      ranges.add(ends[k] + (ends[k] == ends[k + 1] ? "" : "-" + ends[k + 1]));
    }
    return String.join(",", ranges);
  }

  /** Joins ranges that come by their first ids. */
  private static final class Ranges {
    private final long[] ends = new long[2 * MOST_RANGES];
    private int size;
    private boolean single;

    void add(long first, long last) {
      if (size > 0 && (single || first - 1 <= ends[size - 1])) {
        ends[size - 1] = Math.max(ends[size - 1], last);
      } else if (size == ends.length) {
        single = true;
        size = 2;
        ends[1] = last;
      } else {
        ends[size++] = first;
        ends[size++] = last;
      }
    }

    long[] ends() {
      return Arrays.copyOf(ends, size);
    }
  }

  /** The first and the last id of each of a partition's ranges. */
  private record Ends(long[] ids) implements Reply {
    @Override
    public long bytes() {
      return 8L * ids.length;
    }
  }

  private static final class Listing implements Step<Ends> {
    private static final long serialVersionUID = 1;

    @Override
    public Outcome<Ends> apply(Partition partition, PartitionState state) {
      Ranges ranges = new Ranges();
      partition
          .columns()
          .forEach(
              block -> {
                for (int j = 0; j < block.columns(); j++) {
                  ranges.add(block.id(j), block.id(j));
                }
              });
      return new Outcome<>(state, new Ends(ranges.ends()));
    }
  }
}
