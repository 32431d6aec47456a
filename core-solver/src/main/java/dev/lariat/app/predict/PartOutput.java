package dev.lariat.app.predict;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.store.Scratch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;

/**
 * Takes one task's lines. A few travel with its result; more go to a file in a folder that the
 * driver has made. A task that cannot write there, as when the folder is on the driver's own disk,
 * returns them all.
 */
final class PartOutput extends OutputStream {
  /** Below this size a file costs more than it saves. */
  private static final int INLINE_BYTES = 1 << 18;

  /** The lines: in a file, or with an empty path in the array. */
  record Written(String path, byte[] bytes) implements Serializable {
    /** Appends them to the stream, and deletes their file. */
    void moveTo(Storage storage, OutputStream out) throws IOException {
      out.write(bytes);
      if (!path.isEmpty()) {
        try (InputStream in = storage.open(path, 0)) {
          in.transferTo(out);
        }
        storage.delete(path);
      }
    }
  }

  private final Storage storage;
  private final String folder;
  private final ByteArrayOutputStream held = new ByteArrayOutputStream();
  private OutputStream target = held;
  private String path = "";
  private boolean tried;

  PartOutput(Storage storage, String folder) {
    this.storage = storage;
    this.folder = folder;
  }

  @Override
  public void write(int single) throws IOException {
    write(new byte[] {(byte) single}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    target.write(bytes, from, length);
    if (!tried && held.size() > INLINE_BYTES) {
      tried = true;
      // Each attempt of a task has a file of its own, and the driver reads only the winner's.
      String file = folder + "/" + Scratch.uniqueName();
      if (storage.status(folder).isPresent() && opens(file)) {
        held.writeTo(target);
        held.reset();
      }
    }
  }

  @Override
  public void close() throws IOException {
    target.close();
  }

  Written written() {
    return new Written(path, held.toByteArray());
  }

  private boolean opens(String file) {
    try {
      target = storage.create(file);
      path = file;
      return true;
    } catch (IOException notOurs) {
      return false;
    }
  }
}
