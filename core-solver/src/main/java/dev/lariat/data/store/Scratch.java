package dev.lariat.data.store;

import dev.lariat.base.Seeds;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.util.SplittableRandom;

/** A folder for files that must not outlive the job. Whoever first writes into it makes it. */
public final class Scratch implements AutoCloseable {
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
    keepAtExit();
    delete();
  }

  private void delete() {
    try {
      storage.delete(path);
    } catch (IOException failure) {
      System.err.println("warning: cannot delete " + path + ": " + failure.getMessage());
    }
  }
}
