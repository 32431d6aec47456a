package dev.lariat.data.store;

import java.io.Serializable;

/**
 * A file of columns: frames, and then their index. Each checksum vouches for those below it: this
 * record's for the index, the index's for the frames' heads, a head's for its pages.
 *
 * @param heapBytes what the columns take in memory
 * @param digest see {@link Digest}
 */
public record Part(
    String path,
    long bytes,
    int frames,
    int indexChecksum,
    long columns,
    long entries,
    long heapBytes,
    long digest)
    implements Serializable {

  Part at(String newPath) {
    return new Part(newPath, bytes, frames, indexChecksum, columns, entries, heapBytes, digest);
  }
}
