package dev.lariat.base;

import java.util.Locale;

/** Refuses a job that the heap cannot hold, and says how much it needs. */
public final class Heap {
  /** The driver's bytes a row while it packs: labels, weights and offsets, as parts and joined. */
  public static final long PACKING_PER_ROW = 32;

  private Heap() {}

  public static long ofDriver() {
    return Runtime.getRuntime().maxMemory();
  }

  /** {@code job} completes the sentence "… needs about 2 GB". */
  public static void requireOnDriver(long needed, String job) {
    if (needed > ofDriver()) {
      throw new ResourceException(driverRefusal(needed, ofDriver(), job));
    }
  }

  public static void requireToPack(long rows) {
    requireOnDriver(PACKING_PER_ROW * rows, "packing " + rows(rows));
  }

  public static String driverRefusal(long needed, long present, String job) {
    String setting = setting(needed);
    return "%s needs about %s of heap, and there is %s: set LARIAT_HEAP=%s, or give spark-submit --driver-memory %s"
        .formatted(job, size(needed), size(present), setting, setting);
  }

  public static String rows(long rows) {
    return String.format(Locale.ROOT, "%,d rows", rows);
  }

  /** A number of bytes for people. A kB is 1024 bytes, as in the JVM's options. */
  public static String size(long bytes) {
    if (bytes < 1 << 20) {
      return (bytes + 1023) / 1024 + " kB";
    }
    return bytes < 1 << 30
        ? Math.round(bytes / 0x1p20) + " MB"
        : String.format(Locale.ROOT, "%,.1f GB", bytes / 0x1p30);
  }

  /** A collector keeps part of -Xmx for itself, so the advice is half as much again. */
  private static String setting(long needed) {
    return (long) Math.ceil(1.5 * needed / 0x1p30) + "g";
  }
}
