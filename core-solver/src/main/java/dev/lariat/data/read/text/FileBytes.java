package dev.lariat.data.read.text;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.InputStream;

/**
 * The stored bytes of a file. Its failures are unchecked, so that they pass through a decompressor
 * and are not mistaken for damage to the archive.
 */
final class FileBytes extends InputStream {
  private final Storage storage;
  private final Storage.Entry file;
  private final InputStream stream;
  private long position;

  FileBytes(Storage storage, Storage.Entry file, long offset) {
    this.storage = storage;
    this.file = file;
    this.position = offset;
    try {
      this.stream = storage.open(file.path(), offset);
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  /** Whether a failure was thrown here. */
  static boolean threw(Exception failure) {
    return failure instanceof BadInputException || failure instanceof ResourceException;
  }

  long position() {
    return position;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int from, int length) {
    try {
      int count = stream.read(into, from, length);
      position += Math.max(count, 0);
      if (position > file.size() || (count < 0 && position < file.size())) {
        throw InputFiles.changed(file);
      }
      return count;
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  private RuntimeException failed(IOException failure) {
    InputFiles.requireUnchanged(storage, file);
    return InputFiles.unreadable(file.path(), failure);
  }
}
