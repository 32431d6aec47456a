package dev.lariat.data.read;

import dev.lariat.base.storage.Storage;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** An opened input. Its splits follow from the files alone, and hold the rows in order. */
public interface RowSource extends Serializable {
  int splits();

  /**
   * Hands over one split's rows, in blocks that may be empty. A split may be read again; if its
   * file has changed since the input was opened, that is bad input.
   */
  void read(int split, Consumer<RowBlock> sink);

  FeatureNames names();

  /** The format and its dialect, in one line for the log. */
  String description();

  List<Storage.Entry> files();

  /** The size of the files as they are stored. */
  default long bytes() {
    return files().stream().mapToLong(Storage.Entry::size).sum();
  }

  /** About how many bytes one split holds once it is decompressed; for planning memory. */
  long plainBytes(int split);
}
