package dev.lariat.data.read.text;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Folders in which a log says which files are alive. The others hold rows that were replaced,
 * deleted or never committed, so such a folder must not be read as plain files.
 */
public enum TableLayout {
  DELTA("a Delta table", "_delta_log", "--source delta, under spark-submit with Delta's connector"),
  ICEBERG(
      "an Iceberg table",
      "metadata",
      "--table NAME or --source iceberg, under spark-submit with Iceberg's connector"),
  HUDI("a Hudi table", ".hoodie", "--source hudi, under spark-submit with Hudi's connector"),
  STREAM(
      "the output of a Spark stream",
      "_spark_metadata",
      "--source and its format, such as --source parquet");

  /** Hudi puts such a file into each partition's folder, whatever that is called. */
  private static final String HUDI_PARTITION = ".hoodie_partition_metadata";

  private final String title;
  private final String mark;
  private final String reader;

  TableLayout(String title, String mark, String reader) {
    this.title = title;
    this.mark = mark;
    this.reader = reader;
  }

  /** Whether the path is the root of such a table. */
  public boolean isAt(Storage storage, String folder) {
    try {
      return isFolder(storage, folder) && isMarked(storage, folder);
    } catch (IllegalArgumentException noPath) {
      return false;
    } catch (IOException failure) {
      throw InputFiles.unreadable(folder, failure);
    }
  }

  /** Refuses a listing that holds a table's log. */
  static void refuseAmong(Storage storage, List<Storage.Entry> entries) throws IOException {
    for (Storage.Entry entry : entries) {
      if (entry.name().startsWith(HUDI_PARTITION)) {
        throw HUDI.refusal(parent(entry.path()), "is a part of");
      }
      for (TableLayout layout : values()) {
        if (entry.name().equals(layout.mark) && layout.isMarked(storage, parent(entry.path()))) {
          throw layout.refusal(parent(entry.path()), "is");
        }
      }
    }
  }

  /** Refuses the root of a table among the folders, or above those that are inner ones. */
  static void refuseAround(Storage storage, Set<String> folders) throws IOException {
    // No look is taken into a partition: on an object store each costs several requests.
    Set<String> roots = new LinkedHashSet<>();
    for (String folder : folders) {
      String next = folder;
      for (; isInner(next); next = parent(next)) {
        if (next.matches("(?s)(.*/)?data/*")) {
          roots.add(next);
        }
      }
      roots.add(next);
    }
    try {
      for (String root : roots) {
        for (TableLayout layout : values()) {
          if (layout.isMarked(storage, root)) {
            throw layout.refusal(root, "is");
          }
        }
      }
    } catch (AccessDeniedException forbidden) {
      // A user may be allowed one folder and nothing above it.
    }
  }

  /** Whether a table would give this name to a folder below its root. */
  static boolean isInner(String folder) {
    String name = folder.replaceFirst("/+$", "").replaceFirst("(?s).*/", "");
    return (name.equals("data") || name.indexOf('=') > 0) && !folder.matches("[^/]*://[^/]*/*");
  }

  static String parent(String path) {
    String plain = path.replaceFirst("/+$", "");
    int slash = plain.lastIndexOf('/');
    return slash < 0 ? "." : plain.substring(0, Math.max(slash, 1));
  }

  private boolean isMarked(Storage storage, String folder) throws IOException {
    String log = folder + (folder.endsWith("/") ? "" : "/") + mark;
    return isFolder(storage, log)
        && (this != ICEBERG
            || storage.list(log).stream().anyMatch(file -> file.name().contains(".metadata.json")));
  }

  private static boolean isFolder(Storage storage, String path) throws IOException {
    return storage.status(path).map(Storage.Entry::folder).orElse(false);
  }

  private BadInputException refusal(String folder, String verb) {
    return BadInputException.in(
        Words.printable(folder),
        "this %s %s, whose files may hold rows that do not count; read the whole of it with %s"
            .formatted(verb, title, reader));
  }
}
