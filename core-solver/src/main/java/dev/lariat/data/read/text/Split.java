package dev.lariat.data.read.text;

import java.io.Serializable;

/** The lines of a file whose first byte lies from {@code start} up to {@code end}. */
public record Split(TextFile file, long start, long end) implements Serializable {
  /** Small enough to keep all cores busy to the end, large enough to be worth a task. */
  public static final long BYTES = 16 << 20;

  public long plainBytes() {
    return Math.min(end, file.plainBytes()) - start;
  }
}
