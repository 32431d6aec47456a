package dev.lariat.base.files;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.storage.Storage;
import java.io.IOException;

/** A file that appears whole or not at all, in place of any file of its name. */
public final class OutputFile implements AutoCloseable {
  private final Storage storage;
  private final String target;
  private final String draft;

  private OutputFile(Storage storage, String target) {
    this.storage = storage;
    this.target = target;
    this.draft = Replacement.draft(target);
  }

  /** Checks, before any work is done, that the file can be written. Leaves no file. */
  public static OutputFile claim(Storage storage, String path) {
    OutputFile file = new OutputFile(storage, path);
    try {
      file.requireNoFolder(path);
      Replacement.prepare(storage, path);
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    }
    return file;
  }

  /** The hidden path at which to write the file. */
  public String draft() {
    return draft;
  }

  public void publish() {
    try {
      Replacement.publish(storage, draft(), target, this::requireNoFolder);
    } catch (IOException failure) {
      throw Failures.writing(target, failure);
    }
  }

  @Override
  public void close() {
    Replacement.discard(storage, target, draft);
  }

  private void requireNoFolder(String path) throws IOException {
    WrongCallException.require(
        !storage.status(path).map(Storage.Entry::folder).orElse(false),
        target + " is a folder, but the output is one file; name another");
  }
}
