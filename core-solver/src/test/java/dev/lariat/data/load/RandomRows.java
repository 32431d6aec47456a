package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.RowSource;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Seeded rows with a few frequent ids and many rare ones. The splits do not change the matrix. */
public record RandomRows(int rows, Ids ids, long seed, int splits) implements RowSource {
  /** How ids are spread. */
  public enum Ids {
    FEW,
    CLOSE,
    HASHED,
    AT_BOTH_ENDS
  }

  /** The entries of each column as "row:value", found without the loader. */
  public SortedMap<Long, List<String>> columns() {
    SortedMap<Long, List<String>> columns = new TreeMap<>();
    for (int row = 0; row < rows; row++) {
      RowBlock block = row(row);
      for (int e = 0; e < block.entries(); e++) {
        columns
            .computeIfAbsent(block.ids()[e], id -> new ArrayList<>())
            .add(row + ":" + block.values()[e]);
      }
    }
    return columns;
  }

  public static SortedMap<Long, List<String>> columns(ColumnBlock block) {
    SortedMap<Long, List<String>> columns = new TreeMap<>();
    for (int j = 0; j < block.columns(); j++) {
      columns.put(
          block.id(j),
          IntStream.range(block.start(j), block.start(j + 1))
              .mapToObj(e -> block.row(e) + ":" + block.value(e))
              .toList());
    }
    return columns;
  }

  public static List<SortedMap<Long, List<String>>> columns(Partitions partitions) {
    Step<Reply.Columns> whole =
        (partition, state) ->
            new Step.Outcome<>(state, new Reply.Columns(partition.columns().whole()));
    return partitions.run("read", whole).replies().stream()
        .map(reply -> columns(reply.block()))
        .toList();
  }

  @Override
  public void read(int split, Consumer<RowBlock> sink) {
    for (int row = rows * split / splits; row < rows * (split + 1) / splits; row++) {
      sink.accept(row(row));
    }
  }

  @Override
  public FeatureNames names() {
    return FeatureNames.NONE;
  }

  @Override
  public String description() {
    return "random rows";
  }

  @Override
  public List<Storage.Entry> files() {
    return List.of();
  }

  @Override
  public long plainBytes(int split) {
    return 100L * rows / splits;
  }

  private RowBlock row(int row) {
    SplittableRandom random = new SplittableRandom(seed * 1_000_003 + row);
    long[] keys =
        LongStream.range(0, random.nextInt(24))
            .map(k -> id((long) Math.pow(3000, random.nextDouble()) - 1))
            .sorted()
            .distinct()
            .toArray();
    double[] values =
        random.doubles(keys.length).map(u -> seed % 2 == 0 ? Math.ceil(4 * u) : u - 0.5).toArray();
    RowLabels label = RowLabels.of(new double[] {random.nextGaussian() + keys.length % 3});
    return new RowBlock(new int[] {0, keys.length}, keys, values, label);
  }

  private long id(long rank) {
    return switch (ids) {
      case FEW -> rank % 3;
      case CLOSE -> rank;
      case HASHED -> (rank * 0x9E3779B97F4A7C15L) >>> 1;
      case AT_BOTH_ENDS -> rank % 2 == 0 ? rank : Long.MAX_VALUE - rank / 2;
    };
  }
}
