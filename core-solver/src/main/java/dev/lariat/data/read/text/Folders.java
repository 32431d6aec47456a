package dev.lariat.data.read.text;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * The columns that a file's folders {@code key=value} stand for, from the outermost on.
 *
 * @param values empty where a value is null
 */
public record Folders(List<String> keys, List<String> values) {
  /** As in Spark, a folder is no column if the user's own path names it, or the file has it. */
  public static Folders of(String file, String root, List<String> stored) {
    List<String> keys = new ArrayList<>();
    List<String> values = new ArrayList<>();
    String[] folders = file.split("/", -1);
    for (int k = folders.length - 2; k >= 0 && folders[k].indexOf('=') > 0; k--) {
      String key = folders[k].substring(0, folders[k].indexOf('='));
      String value = folders[k].substring(key.length() + 1);
      if (("/" + root).contains("/" + key + "=")) {
        break;
      }
      if (!stored.contains(unescape(key)) && !keys.contains(unescape(key))) {
        keys.add(0, unescape(key));
        values.add(0, value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : unescape(value));
      }
    }
    return new Folders(keys, values);
  }

  private static String unescape(String text) {
    String exact = text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    return URLDecoder.decode(exact, StandardCharsets.UTF_8);
  }
}
