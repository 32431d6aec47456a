package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.files.JsonObject;
import dev.lariat.catalog.CatalogInput;
import dev.lariat.catalog.Sessions;
import dev.lariat.data.read.text.InputFiles;
import dev.lariat.data.read.text.TableLayout;
import dev.lariat.engine.Engine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Input that Spark reads: a table of its catalog, a query, or one of its data sources. */
final class TableFlags {
  private static final String SOURCE_OPTION = "--source-option";

  /** The options that tell which rows were read. Any other may be a password, or hold one. */
  private static final List<String> RECORDED =
      List.of("dbtable", "query", "versionAsOf", "timestampAsOf", "snapshot-id");

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "In place of INPUT: a table or view of Spark's catalog.")
  @Nullable String table;

  @Option(
      names = "--sql",
      paramLabel = "QUERY",
      description = "In place of INPUT: the rows of a query over Spark's catalog.")
  @Nullable String query;

  @Option(
      names = "--sql-parameter",
      paramLabel = "NAME=VALUE",
      description = "The value of :NAME in the query. It is never read as SQL. May be repeated.")
  List<String> parameters = new ArrayList<>();

  @Option(
      names = "--source",
      paramLabel = "FORMAT",
      description = "Read INPUT through this Spark data source, such as orc, delta or jdbc.")
  @Nullable String source;

  @Option(
      names = SOURCE_OPTION,
      paramLabel = "KEY=VALUE",
      description = "An option of that data source. May be repeated.")
  List<String> options = new ArrayList<>();

  /** The command line as it may be stored with a model. */
  static List<String> withoutSecrets(List<String> words) {
    List<String> shown = new ArrayList<>(words);
    for (int k = 0; k < words.size(); k++) {
      if (words.get(k).startsWith(SOURCE_OPTION + "=")) {
        shown.set(k, SOURCE_OPTION + "=" + hidden(words.get(k).split("=", 2)[1]));
      } else if (k > 0 && words.get(k - 1).equals(SOURCE_OPTION)) {
        shown.set(k, hidden(words.get(k)));
      }
    }
    return shown;
  }

  private static String hidden(String option) {
    String key = option.split("=", 2)[0];
    return RECORDED.stream().anyMatch(key::equalsIgnoreCase) ? option : key + "=(hidden)";
  }

  boolean given() {
    return table != null || query != null || source != null;
  }

  /** Where the rows appear: at INPUT, or under a name for people. An empty path was not given. */
  String folder(String path) {
    require(
        given() || !path.isEmpty(),
        "the command needs INPUT, or --table NAME or --sql QUERY in its place");
    require(table == null || query == null, "give --table or --sql, not both");
    require(
        (table == null && query == null) || (path.isEmpty() && source == null),
        (table != null ? "--table" : "--sql") + " stands in place of INPUT and --source");
    require(parameters.isEmpty() || query != null, "--sql-parameter needs --sql");
    require(options.isEmpty() || source != null, SOURCE_OPTION + " needs --source");
    if (!path.isEmpty()) {
      return path;
    }
    return table != null ? "table " + table : query != null ? "the query" : "source " + source;
  }

  JsonObject settings() {
    return new JsonObject()
        .putPresent("table", table)
        .putPresent("sql", query)
        .putPresent("sqlParameters", parameters.isEmpty() ? null : parameters)
        .putPresent("source", source);
  }

  /**
   * Lets a Spark engine's storage show the rows at {@link #folder}, unless they are plain files.
   */
  void mount(Engine engine, String path) {
    CatalogInput rows = new CatalogInput(engine, folder(path));
    if (table != null) {
      rows.table(table);
    } else if (query != null) {
      rows.query(query, pairs("--sql-parameter", parameters));
    } else {
      mountSource(engine, rows, path);
    }
  }

  /**
   * Held-out rows are read as the input is. Beside a table or a query they are files or a table.
   */
  void mountHeldOut(Engine engine, String name) {
    CatalogInput rows = new CatalogInput(engine, name);
    if ((table != null || query != null) && isNoFile(engine, name)) {
      rows.table(name);
    } else {
      mountSource(engine, rows, name);
    }
  }

  private static boolean isNoFile(Engine engine, String name) {
    try {
      return !name.contains("/") && !name.contains("*") && engine.storage().status(name).isEmpty();
    } catch (IOException failure) {
      throw InputFiles.unreadable(name, failure);
    }
  }

  private void mountSource(Engine engine, CatalogInput rows, String path) {
    if (source != null) {
      rows.source(source, pairs(SOURCE_OPTION, options), path.isEmpty() ? null : path);
    } else if (Sessions.haveDelta() && TableLayout.DELTA.isAt(engine.storage(), path)) {
      rows.source("delta", Map.of(), path);
    }
  }

  private static Map<String, String> pairs(String flag, List<String> words) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String word : words) {
      int equals = word.indexOf('=');
      require(equals > 0, flag + " needs a name, '=' and a value");
      pairs.put(word.substring(0, equals), word.substring(equals + 1));
    }
    return pairs;
  }
}
