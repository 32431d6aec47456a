package dev.lariat.data.read;

import java.io.Serializable;

/** A line for the log on how the input was read. A warning says that this may not be as meant. */
public record Remark(String text, boolean warning) implements Serializable {
  public static Remark note(String text) {
    return new Remark(text, false);
  }

  public static Remark warning(String text) {
    return new Remark(text, true);
  }
}
