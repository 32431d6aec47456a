package dev.lariat.base.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.TraceFile;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/**
 * A folder that appears whole or not at all. Files go to {@link #file}, in a hidden draft that the
 * driver and the partitions can reach; {@link #publish} renames the draft, and closing without that
 * deletes it.
 */
public final class OutputFolder implements AutoCloseable {
  /** Marks a folder as Lariat's, which alone makes it one that may be replaced. */
  private static final String MARK = ".lariat";

  private final Storage storage;
  private final String target;
  private final boolean overwrite;
  private final String draft;
  private boolean begun;
  private boolean ended;

  private OutputFolder(Storage storage, String target, boolean overwrite) {
    this.storage = storage;
    this.target = target;
    this.overwrite = overwrite;
    this.draft = Replacement.draft(target);
  }

  /** Checks, before any work is done, that the folder may and can be written. Leaves no file. */
  public static OutputFolder claim(Storage storage, String path, boolean overwrite) {
    OutputFolder folder = new OutputFolder(storage, Replacement.trim(path), overwrite);
    try {
      Replacement.prepare(storage, folder.target);
      folder.requireReplaceable(folder.target);
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    }
    return folder;
  }

  public Storage storage() {
    return storage;
  }

  /** Where the folder will be. */
  public String target() {
    return target;
  }

  /** The path at which to write what will be {@code target/name}. The name may hold slashes. */
  public synchronized String file(String name) {
    if (!begun && !ended) {
      begun = true;
      try (OutputStream out = storage.create(draft + "/" + MARK)) {
        out.write(
            "Lariat wrote this folder, and --overwrite replaces all of it.\n".getBytes(UTF_8));
      } catch (IOException failure) {
        throw Failures.writing(target, failure);
      }
    }
    return draft + "/" + name;
  }

  /** Makes the folder appear. Every file in it must be closed. */
  public synchronized void publish() {
    try {
      if (ended || storage.status(file(MARK)).isEmpty()) {
        throw new IOException("its draft was deleted during the run");
      }
      Replacement.publish(storage, draft, target, this::requireReplaceable);
      ended = true;
    } catch (IOException failure) {
      throw Failures.writing(target, failure);
    }
  }

  @Override
  public synchronized void close() {
    ended = true;
    if (begun) {
      Replacement.discard(storage, target, draft);
    }
  }

  private void requireReplaceable(String path) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        requireAbsentEmptyOrOurs(path);
        return;
      } catch (IOException | WrongCallException refusal) {
        // A look that a racing run's rename cut through may have seen anything.
        if (attempt == 5) {
          throw refusal;
        }
      }
    }
  }

  private void requireAbsentEmptyOrOurs(String path) throws IOException {
    Optional<Storage.Entry> found = storage.status(path);
    if (found.isEmpty()) {
      return;
    }
    WrongCallException.require(
        found.get().folder(), target + " is a file, but the output is a folder; name another");
    List<String> names = storage.list(path).stream().map(Storage.Entry::name).toList();
    if (names.isEmpty()) {
      return;
    }
    WrongCallException.require(
        names.contains(MARK)
            || names.containsAll(List.of(ModelFile.NAME, CoefficientsFile.NAME, TraceFile.NAME)),
        target
            + " holds files that Lariat did not write, and not even --overwrite deletes those;"
            + " name a new folder");
    WrongCallException.require(
        overwrite, target + " exists already; add --overwrite to replace it, or name a new folder");
  }
}
