package dev.lariat.app.job;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.Flags;
import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.read.text.Words;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a user may set. {@link Options} lists them all.
 *
 * @param key its name in the library and in {@code model.json}
 * @param flag its name on the command line and in messages
 * @param label what stands for the value in the help; empty for a switch
 * @param reader turns a word or a value into a checked value, or throws what follows the flag
 * @param fallback the default; without one, the setting is recorded only where it was given
 */
public record Setting<T>(
    String key,
    String flag,
    String label,
    String help,
    Function<Object, T> reader,
    @Nullable T fallback,
    Role role) {

  /** Where a setting is recorded. */
  public enum Role {
    /** In the model, and in a checkpoint, which another value cannot continue. */
    DEFINES_RUN,

    /** In the model alone: it leaves the optimum as it is, or counts by its file's content. */
    RECORDED,
    UNRECORDED
  }

  static <T> Setting<T> of(String key, String label, String help, Function<Object, T> reader) {
    return new Setting<>(key, Flags.of(key), label, help, reader, null, Role.DEFINES_RUN);
  }

  static Setting<Double> number(String key, String label, String help) {
    return of(key, label, help, Setting::number);
  }

  static Setting<Long> whole(String key, String label, String help) {
    return of(key, label, help, Setting::whole);
  }

  static Setting<String> text(String key, String label, String help) {
    return of(key, label, help, String::valueOf);
  }

  static Setting<String> choice(String key, String label, String help, List<String> choices) {
    return of(key, label, help, word -> Suggestions.choose("", String.valueOf(word), choices));
  }

  static Setting<Boolean> toggle(String key, String help) {
    return of(
        key,
        "",
        help,
        word ->
            Suggestions.choose("", String.valueOf(word), List.of("true", "false")).equals("true"));
  }

  Setting<T> byDefault(T value) {
    return new Setting<>(key, flag, label, help, reader, value, role);
  }

  Setting<T> as(Role other) {
    return new Setting<>(key, flag, label, help, reader, fallback, other);
  }

  Setting<T> flagged(String other) {
    return new Setting<>(key, other, label, help, reader, fallback, role);
  }

  /** The rule completes "must". */
  Setting<T> must(String rule, Predicate<T> allowed) {
    Function<Object, T> checked =
        given -> {
          T value = reader.apply(given);
          require(allowed.test(value), "must " + rule);
          return value;
        };
    return new Setting<>(key, flag, label, help, checked, fallback, role);
  }

  /** The checked value of a word, a number or a boolean. */
  public T read(Object given) {
    try {
      return reader.apply(given);
    } catch (WrongCallException wrong) {
      throw new WrongCallException(flag + " " + String.valueOf(wrong.getMessage()).strip());
    }
  }

  /** A finite number. */
  public static double number(Object given) {
    try {
      double value =
          given instanceof Double exact ? exact : new BigDecimal(given.toString()).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException notANumber) {
      // Refused below.
    }
    throw new WrongCallException(
        "needs a number such as 0.01 or 1e-4, not " + Words.quote(given.toString()));
  }

  /** Takes 1e9 too. */
  public static long whole(Object given) {
    try {
      return new BigDecimal(given.toString()).longValueExact();
    } catch (NumberFormatException | ArithmeticException notWhole) {
      throw new WrongCallException("needs a whole number, not " + Words.quote(given.toString()));
    }
  }

  /** Bytes, perhaps with a unit in powers of 1,024. */
  static long size(Object given) {
    Matcher size =
        Pattern.compile("(\\d+(?:\\.\\d+)?(?:e\\d+)?) ?([kmgt]?)i?b?")
            .matcher(given.toString().toLowerCase(Locale.ROOT));
    require(
        size.matches(), "needs a size such as 0, 64m or 1g, not " + Words.quote(given.toString()));
    int power = size.group(2).isEmpty() ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    return (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
  }

  /** The different numbers of an array, a list or a text with commas, largest first. */
  static List<Double> descending(Object given) {
    Stream<?> items =
        given instanceof double[] array
            ? Arrays.stream(array).boxed()
            : given instanceof List<?> list
                ? list.stream()
                : Arrays.stream(given.toString().split(",", -1)).map(String::strip);
    return items
        .map(item -> number(item) + 0.0)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .toList();
  }
}
