package dev.lariat.spark;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.storage.Storage;
import dev.lariat.engine.Spread;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * A read-only folder whose files are blocks on the executors' disks, so that every task reaches
 * them without a shared file system. The driver fills it when it is first listed.
 */
public final class BlockFolder implements Storage {
  private static final long serialVersionUID = 1;

  /** A block's number is its task's attempt and then the file's position in that attempt. */
  private static final int FILE_BITS = 12;

  private static final int ATTEMPTS = 1 << (31 - FILE_BITS);

  /** A reader opens one file many times in a row. */
  private static final ThreadLocal<SoftReference<Fetched>> LAST = new ThreadLocal<>();

  /** Turns the elements of a partition into files. */
  public interface Writer<E> extends Serializable {
    void write(Iterator<E> elements, Consumer<byte[]> files);
  }

  /** Identity, not value, is compared: it tells the folders of successive contexts apart. */
  private record Fetched(BlockFolder folder, int block, byte[] bytes) {}

  private record Stored(int block, int size) implements Serializable {}

  private final String root;
  private final int id;
  private final transient SparkContext context;
  private final Map<String, Stored> files = new LinkedHashMap<>();
  private transient @Nullable Supplier<List<Stored[]>> unread;

  private BlockFolder(String root, SparkContext context) {
    this.root = root;
    this.id = context.newRddId();
    this.context = context;
  }

  /** Lets the engine's storage show the folder at {@code root}, until the engine is closed. */
  public static <E> void mount(
      SparkEngine engine, String root, JavaRDD<E> elements, Writer<E> writer) {
    if (elements.getNumPartitions() > ATTEMPTS / 2) {
      throw new ResourceException(root + " has over " + ATTEMPTS / 2 + " partitions: coalesce it");
    }
    BlockFolder folder = new BlockFolder(root, engine.context());
    int id = folder.id;
    StorageLevel level =
        engine.context().isLocal() ? StorageLevel.DISK_ONLY() : StorageLevel.DISK_ONLY_2();
    folder.unread =
        () -> {
          try (Spread<Stored[]> written =
              engine.spread(
                  "read " + root, elements, (k, mine) -> store(id, level, writer, mine))) {
            return written.collect("list " + root, (k, stored) -> stored);
          }
        };
    engine.mount(folder);
  }

  private static <E> Stored[] store(
      int id, StorageLevel level, Writer<E> writer, Iterator<E> elements) {
    // Two attempts at a query may get different rows, so they never share a block.
    int first = (int) (TaskContext.get().taskAttemptId() % ATTEMPTS) << FILE_BITS;
    List<Stored> stored = new ArrayList<>();
    writer.write(
        elements,
        bytes -> {
          if (stored.size() >>> FILE_BITS != 0) {
            throw new ResourceException("one partition of the table is too large: repartition it");
          }
          int block = first + stored.size();
          CopiedBlocks.put(new RDDBlockId(id, block), Envelope.of(bytes), level);
          stored.add(new Stored(block, bytes.length));
        });
    return stored.toArray(Stored[]::new);
  }

  boolean holds(String path) {
    return path.equals(root) || files.containsKey(path);
  }

  void drop() {
    if (!context.isStopped()) {
      context.env().blockManager().master().removeRdd(id, false);
    }
  }

  @Override
  public Optional<Entry> status(String path) {
    return path.equals(root)
        ? Optional.of(new Entry(root, true, 0, 0))
        : Optional.ofNullable(files.get(path)).map(file -> new Entry(path, false, file.size(), 0));
  }

  @Override
  public synchronized List<Entry> list(String folder) {
    if (unread != null) {
      for (Stored[] some : unread.get()) {
        for (Stored file : some) {
          files.put(root + "/part-" + (files.size() + 1), file);
        }
      }
      unread = null;
    }
    if (files.isEmpty()) {
      throw BadInputException.in(root, "there are no rows of data");
    }
    return files.keySet().stream().map(path -> status(path).orElseThrow()).toList();
  }

  @Override
  public List<Entry> glob(String pattern) {
    return status(pattern).stream().toList();
  }

  @Override
  public InputStream open(String path, long offset) throws IOException {
    Stored file = files.get(path);
    if (file == null) {
      throw new NoSuchFileException(path);
    }
    byte[] bytes = fetch(file.block());
    int from = (int) Math.min(offset, bytes.length);
    return new ByteArrayInputStream(bytes, from, bytes.length - from);
  }

  private byte[] fetch(int block) {
    Fetched last = Objects.requireNonNullElse(LAST.get(), new SoftReference<Fetched>(null)).get();
    if (last == null || last.folder() != this || last.block() != block) {
      Envelope content = CopiedBlocks.get(new RDDBlockId(id, block));
      if (content == null) {
        throw new ResourceException(
            "both executors that held some rows of " + root + " are gone; run the command again");
      }
      last = new Fetched(this, block, content.open());
      LAST.set(new SoftReference<>(last));
    }
    return last.bytes();
  }

  @Override
  public OutputStream create(String path) throws IOException {
    throw readOnly();
  }

  @Override
  public void makeFolders(String path) throws IOException {
    throw readOnly();
  }

  @Override
  public boolean rename(String from, String to) throws IOException {
    throw readOnly();
  }

  @Override
  public void delete(String path) throws IOException {
    throw readOnly();
  }

  private IOException readOnly() {
    return new IOException(root + " is the input, and cannot be written");
  }
}
