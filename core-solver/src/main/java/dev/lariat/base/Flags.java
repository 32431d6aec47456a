package dev.lariat.base;

import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * A setting has a key, such as {@code l1Ratio}, and a flag, {@code --l1-ratio}. Messages name it by
 * the flag, and a front end that has no flags respells them.
 */
public final class Flags {
  /** A flag that stands as a word of its own, and not in a quotation or a path. */
  private static final Pattern FLAG =
      Pattern.compile("(?<![^\\s(])--([a-z][a-z0-9]*(?:-[a-z0-9]+)*)");

  private Flags() {}

  public static String of(String key) {
    return "--" + key.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  /**
   * The message with keys in the place of flags.
   *
   * @param names a front end's own names, by key, where they differ from the key
   */
  public static String respell(String message, Map<String, String> names) {
    return FLAG.matcher(message)
        .replaceAll(
            flag -> {
              String key =
                  Pattern.compile("-(.)")
                      .matcher(flag.group(1))
                      .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
              return names.getOrDefault(
                  key, key.equals("noIntercept") ? "fitIntercept false" : key);
            });
  }

  /** Does the work, and respells the message of any of Lariat's own failures. */
  public static <T> T respelling(Map<String, String> names, Supplier<T> work) {
    try {
      return work.get();
    } catch (WrongCallException | BadInputException | ResourceException failure) {
      String message = respell(String.valueOf(failure.getMessage()), names);
      RuntimeException respelled =
          failure instanceof WrongCallException
              ? new WrongCallException(message)
              : failure instanceof BadInputException
                  ? new BadInputException(message)
                  : new ResourceException(message);
      respelled.setStackTrace(failure.getStackTrace());
      respelled.initCause(failure.getCause());
      throw respelled;
    }
  }
}
