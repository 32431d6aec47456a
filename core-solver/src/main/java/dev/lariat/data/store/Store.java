package dev.lariat.data.store;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.RowLabels;
import java.io.BufferedInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** A packed store: a folder with a manifest, the rows' labels, the names, and parts of columns. */
public final class Store {
  static final String LABELS = "rows.labels";
  static final String NAMES = "features.names";

  private interface Decoder<T> {
    T read(DataInput in) throws IOException;
  }

  private final Storage storage;
  private final String folder;
  private final Manifest manifest;

  private Store(Storage storage, String folder, Manifest manifest) {
    this.storage = storage;
    this.folder = folder;
    this.manifest = manifest;
  }

  /** Checks the manifest and every file's length. Content is checked as it is read. */
  public static Store open(Storage storage, String path) {
    String folder = path.replaceFirst("(?<=[^/])/+$", "");
    Store store = new Store(storage, folder, Manifest.read(storage, folder));
    store.requireLength(folder + "/" + LABELS, store.manifest.labels().bytes());
    store.requireLength(folder + "/" + NAMES, store.manifest.names().bytes());
    store.parts().forEach(part -> store.requireLength(part.path(), part.bytes()));
    return store;
  }

  public int rows() {
    return manifest.rows();
  }

  public long columns() {
    return manifest.columns();
  }

  public long entries() {
    return manifest.entries();
  }

  public List<Part> parts() {
    return manifest.parts();
  }

  /** The size on disk. */
  public long bytes() {
    return parts().stream().mapToLong(Part::bytes).sum()
        + manifest.labels().bytes()
        + manifest.names().bytes();
  }

  /** What the columns take in memory. */
  public long heapBytes() {
    return parts().stream().mapToLong(Part::heapBytes).sum();
  }

  /** The {@link Digest} of all columns. */
  public long digest() {
    return parts().stream().mapToLong(Part::digest).sum();
  }

  public RowLabels labels() {
    return read(LABELS, manifest.labels(), in -> RowLabels.read(in, folder));
  }

  public FeatureNames names() {
    return read(NAMES, manifest.names(), FeatureNames::read);
  }

  /** Reads the file twice, so that no damaged byte is ever decoded. */
  private <T> T read(String name, Manifest.Seal seal, Decoder<T> decoder) {
    String path = folder + "/" + name;
    try {
      try (CheckedInputStream in = new CheckedInputStream(storage.open(path, 0), new CRC32C())) {
        in.transferTo(OutputStream.nullOutputStream());
        if ((int) in.getChecksum().getValue() != seal.checksum()) {
          throw StoreFailures.damaged(path, "its checksum does not match");
        }
      }
      try (InputStream in = new BufferedInputStream(storage.open(path, 0), 1 << 16)) {
        return decoder.read(new DataInputStream(in));
      }
    } catch (IOException failure) {
      throw StoreFailures.unreadable(path, failure);
    }
  }

  private void requireLength(String path, long expected) {
    try {
      long size =
          storage
              .status(path)
              .orElseThrow(() -> StoreFailures.damaged(path, "the file is missing"))
              .size();
      if (size != expected) {
        throw StoreFailures.damaged(path, "the file has " + size + " bytes instead of " + expected);
      }
    } catch (IOException failure) {
      throw StoreFailures.unreadable(path, failure);
    }
  }
}
