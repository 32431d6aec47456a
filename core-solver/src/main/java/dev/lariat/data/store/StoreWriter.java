package dev.lariat.data.store;

import dev.lariat.base.files.Failures;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.RowLabels;
import dev.lariat.engine.Engine;
import java.io.BufferedOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * Writes a store, a task a part. Every attempt of a task writes a file of its own, and the driver
 * moves those that were reported into place, so repeated and speculative tasks do no harm.
 */
public final class StoreWriter {
  private static final long PART_ENTRIES = 1L << 26;
  private static final long LEAST_PART_ENTRIES = 1L << 20;

  /** The columns of each part. Ids ascend within a part and from one part to the next. */
  public interface Columns extends Serializable {
    void forEach(int part, Consumer<ColumnBlock> visitor);
  }

  private interface Encoder {
    void write(DataOutput out) throws IOException;
  }

  private StoreWriter() {}

  /** How many parts suit a matrix: one for each core, and more where they would be large. */
  public static int partCount(long entries, int cores) {
    long busy = Math.min(cores, entries / LEAST_PART_ENTRIES);
    return (int) Math.min(1 << 16, Math.max(1 + entries / PART_ENTRIES, busy));
  }

  /** Writes into {@code folder}, which must be new, with the tasks' attempts in {@code scratch}. */
  public static void write(
      Engine engine,
      String folder,
      String scratch,
      RowLabels labels,
      FeatureNames names,
      int partCount,
      Columns columns) {
    Storage storage = engine.storage();
    List<Part> attempts =
        engine.map(
            "write columns",
            partCount,
            part ->
                PartWriter.write(
                    storage,
                    scratch + "/part-" + Scratch.uniqueName(),
                    PartWriter.SCAN_FRAME,
                    visitor -> columns.forEach(part, visitor)));
    try {
      Manifest.Seal labelSeal = write(storage, folder + "/" + Store.LABELS, labels::write);
      Manifest.Seal nameSeal = write(storage, folder + "/" + Store.NAMES, names::write);
      List<Part> parts = new ArrayList<>();
      for (Part attempt : attempts) {
        String path = folder + "/" + Manifest.partName(parts.size());
        if (!storage.rename(attempt.path(), path)) {
          throw new IOException(path + " exists");
        }
        parts.add(attempt.at(path));
      }
      try (OutputStream out = storage.create(folder + "/" + Manifest.FILE)) {
        out.write(new Manifest(labels.rows(), labelSeal, nameSeal, parts).bytes());
      }
    } catch (IOException failure) {
      throw Failures.writing(folder, failure);
    }
  }

  private static Manifest.Seal write(Storage storage, String path, Encoder encoder)
      throws IOException {
    CRC32C checksum = new CRC32C();
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                new CheckedOutputStream(storage.create(path), checksum), 1 << 16))) {
      encoder.write(out);
    }
    return new Manifest.Seal(storage.status(path).orElseThrow().size(), (int) checksum.getValue());
  }
}
