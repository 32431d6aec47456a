package dev.lariat.data.load;

import dev.lariat.base.Heap;
import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.store.Digest;
import dev.lariat.data.store.IdRange;
import dev.lariat.data.store.StoredColumns;
import dev.lariat.data.synthetic.RecipeColumns;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A loaded input: its column partitions, and what the driver knows of its rows and features. */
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

  private final Engine engine;
  private final Budget budget;
  private final Spread<ColumnSource> sources;
  private final Partitions partitions;
  private final Facts facts;
  private final List<Size> sizes;
  private final Runnable cleanUp;

  Dataset(Engine engine, Spread<ColumnSource> sources, Facts facts, Runnable cleanUp) {
    this.engine = engine;
    this.budget = Budget.of(engine);
    this.sources = sources;
    this.facts = facts;
    this.sizes = sources.collect("count columns", (index, source) -> size(source));
    this.partitions = engine.partitions(sources, facts.labels().rows());
    this.cleanUp = cleanUp;
  }

  public Partitions partitions() {
    return partitions;
  }

  /** The same columns with states of their own. Reset them after use: closing frees the columns. */
  public Partitions furtherPartitions() {
    return engine.partitions(sources, rows());
  }

  public RowLabels labels() {
    return facts.labels();
  }

  public FeatureNames names() {
    return facts.names();
  }

  public int rows() {
    return facts.labels().rows();
  }

  /** How many different ids occur. */
  public long columns() {
    return sizes.stream().mapToLong(Size::columns).sum();
  }

  public long entries() {
    return sizes.stream().mapToLong(Size::entries).sum();
  }

  /** The format, and where the columns are kept unless that is memory, in one line for the log. */
  public String description() {
    return facts.description();
  }

  /** What the user should hear of how the input was read. */
  public List<Remark> remarks() {
    return Stream.concat(facts.remarks().stream(), labels().remarks().stream()).toList();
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
    // Beside the partition's own blocks, a method keeps a joined copy and a few numbers a column.
    long held = sizes.stream().mapToLong(Size::heapBytes).sum();
    long joined = 12 * entries() + 44 * columns();
    budget.require(
        rows(),
        partitions.count(),
        held + joined,
        job + ", which keeps all " + Heap.size(joined) + " of columns in memory,");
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
    long hash = facts.digest().orElseGet(this::digest);
    RowLabels labels = labels();
    for (int row = 0; row < rows(); row++) {
      double number = labels.number(row);
      long label =
          Double.isNaN(number) ? labels.spelling(row).hashCode() : Double.doubleToLongBits(number);
      hash = Seeds.mix(hash + label);
    }
    return HexFormat.of().toHexDigits(fold(fold(hash, labels.weights()), labels.offsets()));
  }

  @Override
  public void close() {
    try {
      partitions.close();
    } finally {
      cleanUp.run();
    }
  }

  private long digest() {
    return sources.collect("fingerprint", (index, source) -> digest(source)).stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  private static long digest(ColumnSource source) {
    long[] sum = {0};
    source.forEach(block -> sum[0] += Digest.of(block));
    return sum[0];
  }

  private static long fold(long start, double @Nullable [] values) {
    long hash = Seeds.mix(start);
    for (int row = 0; values != null && row < values.length; row++) {
      hash = Seeds.mix(hash + Double.doubleToLongBits(values[row]));
    }
    return hash;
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
