package dev.lariat.base;

import java.util.Locale;

/**
 * A setting has a key, such as {@code l1Ratio}, and a flag, {@code --l1-ratio}. Messages name it by
 * the flag.
 */
public final class Flags {
  private Flags() {}

  public static String of(String key) {
    return "--" + key.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }
}
