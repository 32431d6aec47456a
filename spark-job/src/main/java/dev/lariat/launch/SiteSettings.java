package dev.lariat.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Properties;
import java.util.regex.Pattern;

/**
 * Reads Spark's properties files for {@code deploy/submit}, by the parser that Spark uses. Prints
 * each setting as KEY=VALUE and a NUL. A later file wins.
 */
public final class SiteSettings {
  /** Spark trims blanks and control characters, but keeps line ends that were escaped. */
  private static final Pattern PADDING =
      Pattern.compile("\\A[\\x00-\\x20&&[^\\r\\n]]+|[\\x00-\\x20&&[^\\r\\n]]+\\z");

  private SiteSettings() {}

  public static void main(String[] files) {
    Properties settings = new Properties();
    for (String file : files) {
      try (Reader text = new InputStreamReader(new FileInputStream(file), UTF_8)) {
        settings.load(text);
      } catch (IOException | IllegalArgumentException failure) {
        System.err.println(file + ": " + failure.getMessage());
        System.exit(2);
      }
    }
    for (String key : settings.stringPropertyNames()) {
      String value = PADDING.matcher(settings.getProperty(key)).replaceAll("");
      System.out.writeBytes((key + "=" + value + "\0").getBytes(UTF_8));
    }
    System.out.flush();
  }
}
