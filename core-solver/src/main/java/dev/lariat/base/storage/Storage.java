package dev.lariat.base.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** A file system that the driver and the partitions can both reach. Paths are joined with "/". */
public interface Storage extends Serializable {
  /** What a listing says of one file or folder. {@code modified} is in epoch milliseconds. */
  record Entry(String path, boolean folder, long size, long modified) implements Serializable {
    public String name() {
      return path.substring(path.lastIndexOf('/') + 1);
    }
  }

  Optional<Entry> status(String path) throws IOException;

  /** A folder's children, by name. */
  List<Entry> list(String folder) throws IOException;

  /** What a glob matches, by path. */
  List<Entry> glob(String pattern) throws IOException;

  /** An unbuffered stream that begins at the given byte. */
  InputStream open(String path, long offset) throws IOException;

  /** Creates or replaces a file, with its folders. Closing the stream makes the bytes durable. */
  OutputStream create(String path) throws IOException;

  void makeFolders(String path) throws IOException;

  /** As {@link #makeFolders}, but only this user may enter the last, where files have owners. */
  default void makePrivateFolder(String path) throws IOException {
    makeFolders(path);
  }

  /**
   * Renames in one step. Returns false, and changes nothing, if the target exists; of two callers
   * that race for one target, at most one succeeds.
   */
  boolean rename(String from, String to) throws IOException;

  /** Deletes a file, or a folder with all in it, if it exists. */
  void delete(String path) throws IOException;
}
