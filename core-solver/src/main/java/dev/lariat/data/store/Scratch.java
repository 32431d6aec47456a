package dev.lariat.data.store;

import dev.lariat.base.ResourceException;
import dev.lariat.base.Seeds;
import dev.lariat.base.files.Failures;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.SplittableRandom;

/** A folder for files that must not outlive the job. Whoever first writes into it makes it. */
public final class Scratch implements AutoCloseable {
  /**
   * The folder as a task sees it.
   *
   * @param made whether the driver has made it, so that a task that misses it sees another disk
   */
  public record Folder(Storage storage, String path, boolean made) implements Serializable {
    /** The path for a new file, which only this user will reach. */
    public String newFile(String prefix) {
      try {
        if (!made) {
          storage.makePrivateFolder(path);
        } else if (storage.status(path).isEmpty()) {
          throw new ResourceException(
              ("an executor does not see the driver's scratch folder " + path)
                  + ": name one that all machines share, or none");
        }
      } catch (IOException failure) {
        throw Failures.writing(path, failure);
      }
      return path + "/" + prefix + uniqueName();
    }
  }

  private final Storage storage;
  private final String path;
  private final Thread atExit = new Thread(this::delete, "lariat-scratch");

  /** Until {@link #keepAtExit}, the folder is also deleted if the process is told to end. */
  public Scratch(Storage storage, String prefix) {
    this.storage = storage;
    this.path = prefix + uniqueName();
    Runtime.getRuntime().addShutdownHook(atExit);
  }

  /** A name that no other task or process makes. A UUID is slow in a cold JVM. */
  public static String uniqueName() {
    long process = Seeds.mix(ProcessHandle.current().pid()) ^ System.nanoTime();
    return Long.toHexString(new SplittableRandom().nextLong() ^ Seeds.mix(process));
  }

  public String path() {
    return path;
  }

  /** The folder, to be made by the first task that needs it. */
  public Folder folder() {
    return new Folder(storage, path, false);
  }

  /** The folder, made now, so that tasks can tell whether they share it with the driver. */
  public Folder sharedFolder() {
    try {
      storage.makePrivateFolder(path);
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    }
    return new Folder(storage, path, true);
  }

  /** Leaves the deletion to {@link #close}: an interrupted solver still reads its columns. */
  public void keepAtExit() {
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException ending) {
      // The process is ending already, and the hook has been started.
    }
  }

  @Override
  public void close() {
    delete();
    keepAtExit();
  }

  private void delete() {
    try {
      storage.delete(path);
    } catch (IOException failure) {
      System.err.println("warning: cannot delete " + path + ": " + failure.getMessage());
    }
  }
}
