package dev.lariat.data.load;

import dev.lariat.base.Heap;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.store.IdRange;
import dev.lariat.data.store.StoredColumns;
import dev.lariat.data.synthetic.RecipeColumns;
import dev.lariat.engine.Engine;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.FeatureGroups;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A loaded input: its partitions of columns or of rows, and what the driver knows of its rows and
 * features.
 */
public final class Dataset implements AutoCloseable {
  /**
   * What is known beside the columns.
   *
   * @param digest of the columns, where it is known without reading them
   */
  record Facts(
      RowLabels labels,
      FeatureNames names,
      String description,
      OptionalLong digest,
      List<Remark> remarks) {
    Facts(RowLabels labels, FeatureNames names, String description, OptionalLong digest) {
      this(labels, names, description, digest, List.of());
    }
  }

  private record Size(long columns, long entries, long heapBytes, boolean resident)
      implements Serializable {}

  /** Runs a pure function where each partition's or shard's columns lie. */
  private interface Visits {
    <R extends Serializable> List<R> collect(String name, Spread.Visitor<ColumnSource, R> visitor);
  }

  private final Engine engine;
  private final Budget budget;
  private final Visits sources;
  private final Partitions partitions;
  private final Facts facts;
  private final List<Size> sizes;
  private final long columns;
  private final long dropped;
  private final Runnable cleanUp;
  private final List<Partitions> views = new CopyOnWriteArrayList<>();
  private @Nullable RowLabels gathered;
  private boolean groupsOnDisk;

  Dataset(Engine engine, Spread<ColumnSource> sources, Facts facts, Runnable cleanUp) {
    this.engine = engine;
    this.budget = Budget.of(engine);
    this.sources = sources::collect;
    this.facts = facts;
    this.sizes = sources.collect("count columns", (index, source) -> size(source));
    this.columns = sizes.stream().mapToLong(Size::columns).sum();
    this.dropped = facts.labels().dropped().length;
    this.partitions = engine.partitions(sources, facts.labels().rows());
    this.cleanUp = cleanUp;
  }

  /** Data that is held by rows. The labels of the facts are a {@code LabelSample}. */
  Dataset(Engine engine, ShardedPartitions data, Facts facts, Runnable cleanUp) {
    Spread<RowShard> shards = data.shards();
    this.engine = engine;
    this.budget = Budget.of(engine);
    this.sources = new ShardVisits(shards);
    this.facts = facts;
    this.sizes = sources.collect("count entries", (index, source) -> size(source));
    this.columns = Sharding.countColumns(shards);
    this.dropped =
        shards
            .collect("count dropped rows", (index, shard) -> labelsOf(shard).dropped().length)
            .stream()
            .mapToLong(Integer::longValue)
            .sum();
    this.partitions = data;
    this.cleanUp = cleanUp;
  }

  private record ShardVisits(Spread<RowShard> shards) implements Visits {
    @Override
    public <R extends Serializable> List<R> collect(
        String name, Spread.Visitor<ColumnSource, R> visitor) {
      return shards.collect(name, (index, shard) -> visitor.visit(index, shard.columns()));
    }
  }

  private static RowLabels labelsOf(RowShard shard) {
    return Objects.requireNonNull(shard.labels());
  }

  public Partitions partitions() {
    return partitions;
  }

  /** The same columns with states of their own. Reset them after use: closing frees the columns. */
  public Partitions furtherPartitions() {
    return engine.partitions(partitions.columns(), rows());
  }

  /** Whether tasks hold ranges of rows, and the driver no labels until it asks for them. */
  public boolean byRows() {
    return partitions instanceof ShardedPartitions;
  }

  /**
   * The replies to a step that needs no state. Where the data is held {@link #byRows}, each is of
   * all columns in some rows, the first rows first.
   */
  public <R extends Reply> List<R> look(String name, Step<R> step) {
    return partitions instanceof ShardedPartitions data
        ? data.shards()
            .collect(
                name, (index, shard) -> step.apply(shard.partition(), PartitionState.EMPTY).reply())
        : partitions.run(name, step).replies();
  }

  /** The labels of all rows, which this brings to the driver if they are not there. */
  public synchronized RowLabels labels() {
    if (!(partitions instanceof ShardedPartitions data)) {
      return facts.labels();
    }
    if (gathered == null) {
      Heap.requireOnDriver(
          Heap.PACKING_PER_ROW * rows(), "gathering the labels of " + Heap.rows(rows()));
      gathered =
          RowLabels.concat(
              data.shards().collect("gather labels", (index, shard) -> labelsOf(shard)));
    }
    return gathered;
  }

  /** Rows with every kind of label, weight and offset: all, where the driver has them. */
  public RowLabels labelSample() {
    return facts.labels();
  }

  /** How many rows {@code --missing drop} left out. */
  public long dropped() {
    return dropped;
  }

  /** The heap that tasks have left for a working set, at the most. */
  public long spareMemory() {
    long held = resident() && budget.shared() ? heldBytes() : 0;
    return budget.reachableMemory(partitions.count()) - held;
  }

  public FeatureNames names() {
    return facts.names();
  }

  public int rows() {
    return partitions.rows();
  }

  /** How many different ids occur. */
  public long columns() {
    return columns;
  }

  public long entries() {
    return sizes.stream().mapToLong(Size::entries).sum();
  }

  /** The format, and where the columns are kept unless that is memory, in one line for the log. */
  public String description() {
    return facts.description() + (groupsOnDisk ? "; the groups are sorted into files" : "");
  }

  /** What the user should hear of how the input was read. */
  public List<Remark> remarks() {
    return Stream.concat(facts.remarks().stream(), labelSample().remarks().stream()).toList();
  }

  /** Whether the columns are in memory, and not read or made anew for every scan. */
  public boolean resident() {
    return sizes.stream().allMatch(Size::resident);
  }

  /**
   * Refuses, with the memory needed, a job that works on all columns at once if they do not fit.
   *
   * @param job a subject such as "ridge" or "--method sdca"
   */
  public void requireAllInMemory(String job) {
    if (byRows()) {
      return;
    }
    // Beside the partition's own blocks, a method keeps a joined copy and a few numbers a column.
    long joined = 12 * entries() + 44 * columns();
    budget.require(
        rows(),
        partitions.count(),
        heldBytes() + joined,
        job + ", which keeps all " + Heap.size(joined) + " of columns in memory,");
  }

  /** Whether memory holds a shuffled copy of the columns beside them, as pieces and joined. */
  public boolean hasRoomForCopy() {
    return budget.holds(heldBytes() / 2 + copyBytes(), rows());
  }

  /**
   * A view in which the grouped columns are read from files, as {@link Bundles}. Empty on a cluster
   * without a shared folder, whose engine must then keep a copy on its own disks.
   */
  public Optional<Partitions> sortByGroups(FeatureGroups groups) {
    Optional<Partitions> sorted = GroupSort.sort(engine, partitions, groups);
    groupsOnDisk = sorted.isPresent();
    if (!groupsOnDisk) {
      budget.requireWholePartitions(
          copyBytes(), partitions.count(), "or " + LoadScratch.FOLDER_ADVICE);
    }
    return sorted;
  }

  /** Returns the view of these partitions, which is now closed when the data is. */
  public Partitions closeWith(Partitions view) {
    views.add(view);
    return view;
  }

  /** Those of the ascending ids that occur in the data. */
  public long[] present(long[] ids) {
    return sources.collect("look up ids", (index, source) -> present(source, ids)).stream()
        .reduce(new long[0], SortedIds::union);
  }

  /**
   * A hash of the columns, labels, weights and offsets, as 16 hexadecimal digits. It is the same
   * for any partition count and engine, and for a text and its store. It may cost a pass over the
   * data.
   */
  public String fingerprint() {
    return partitions instanceof ShardedPartitions data
        ? Fingerprint.of(data.shards(), labelSample())
        : Fingerprint.of(facts.digest().orElseGet(this::digest), labels());
  }

  @Override
  public void close() {
    try (partitions) {
      views.forEach(Partitions::close);
    } finally {
      cleanUp.run();
    }
  }

  private long heldBytes() {
    return sizes.stream().mapToLong(Size::heapBytes).sum();
  }

  private long copyBytes() {
    return 12 * (entries() + columns());
  }

  private long digest() {
    return sources.collect("fingerprint", (index, source) -> Fingerprint.digest(source, 0)).stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  private static Size size(ColumnSource source) {
    long[] bytes = {0};
    if (source.resident()) {
      source.forEach(block -> bytes[0] += block.bytes());
    }
    return new Size(source.columns(), source.entries(), bytes[0], source.resident());
  }

  private static long[] present(ColumnSource source, long[] wanted) {
    if (source instanceof RecipeColumns recipe) {
      return recipe.present(wanted);
    }
    LongStream.Builder found = LongStream.builder();
    Consumer<long[]> search =
        ids -> {
          IdRange span = new IdRange(ids[0] - 1, ids[ids.length - 1]);
          for (int k = span.from(wanted), to = span.to(wanted); k < to; k++) {
            if (Arrays.binarySearch(ids, wanted[k]) >= 0) {
              found.add(wanted[k]);
            }
          }
        };
    if (source instanceof StoredColumns stored) {
      stored.forEachIds(search);
    } else {
      source.forEach(block -> search.accept(block.ids()));
    }
    return found.build().toArray();
  }
}
