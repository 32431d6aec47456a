package dev.lariat.data.read.text;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.storage.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Finds the files behind a path, and makes sure that they stay as they were found. */
public final class InputFiles {
  private static final int DEEPEST = 16;

  private InputFiles() {}

  /** The files that are not empty, by path. Folders are entered; hidden names are passed over. */
  public static List<Storage.Entry> find(Storage storage, String path) {
    List<Storage.Entry> files = new ArrayList<>();
    try {
      Optional<Storage.Entry> named = storage.status(path);
      if (named.isPresent() && !named.get().folder()) {
        if (named.get().size() == 0) {
          throw BadInputException.in(
              path,
              path.startsWith("/dev/")
                  ? "this is a pipe or a device, and input is read more than once; save it as a file"
                  : "the file is empty");
        }
        return List.of(named.get());
      }
      boolean glob = named.isEmpty() && path.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
      List<Storage.Entry> top =
          glob ? storage.glob(path) : named.isPresent() ? storage.list(path) : List.of();
      if (named.isEmpty() && top.isEmpty()) {
        throw BadInputException.in(
            path, glob ? "no file matches this pattern" : "there is no such file or folder");
      }
      refuseTablesAround(storage, path, glob ? top : null);
      collect(storage, top, files, 0);
      if (files.isEmpty()) {
        throw BadInputException.in(
            path,
            (glob ? "the pattern matches" : "the folder holds")
                + " no data (empty files and names that begin with _ or . do not count)");
      }
      return files;
    } catch (PatternSyntaxException | InvalidPathException malformed) {
      throw BadInputException.in(Words.printable(path), "this is no valid path or pattern");
    } catch (IOException failure) {
      throw unreadable(path, failure);
    }
  }

  /** Fails unless the file still has the size and the time that it was found with. */
  public static void requireUnchanged(Storage storage, Storage.Entry file) {
    try {
      Storage.Entry now = storage.status(file.path()).orElse(null);
      if (now == null || now.size() != file.size() || now.modified() != file.modified()) {
        throw changed(file);
      }
    } catch (IOException failure) {
      throw unreadable(file.path(), failure);
    }
  }

  public static BadInputException changed(Storage.Entry file) {
    return BadInputException.in(
        Words.printable(file.path()),
        "the file was changed, cut short or removed during the run; run again when it is complete");
  }

  /** Bad input where the file is missing or forbidden, and else a fault of the machine. */
  public static RuntimeException unreadable(String path, IOException failure) {
    String shown = Words.printable(path);
    if (failure instanceof AccessDeniedException) {
      return BadInputException.in(shown, "there is no permission to read it");
    }
    if (failure instanceof NoSuchFileException || failure instanceof FileNotFoundException) {
      return BadInputException.in(shown, "there is no such file or folder");
    }
    return new ResourceException(
        shown + ": reading failed: " + Words.printable(String.valueOf(failure.getMessage())),
        failure);
  }

  /** A table's log may lie above the folder, or beside what a pattern has matched. */
  private static void refuseTablesAround(
      Storage storage, String path, @Nullable List<Storage.Entry> matches) throws IOException {
    Set<String> above = new LinkedHashSet<>();
    if (matches != null) {
      matches.forEach(match -> above.add(TableLayout.parent(match.path())));
    } else if (TableLayout.isInner(path)) {
      above.add(TableLayout.parent(path));
    }
    TableLayout.refuseAround(storage, above);
  }

  private static void collect(
      Storage storage, List<Storage.Entry> entries, List<Storage.Entry> files, int depth)
      throws IOException {
    TableLayout.refuseAmong(storage, entries);
    for (Storage.Entry entry : entries) {
      if (isHidden(entry)) {
        continue;
      }
      if (entry.folder() && depth == DEEPEST) {
        throw BadInputException.in(entry.path(), "folders are nested more than 16 deep");
      }
      if (entry.folder()) {
        collect(storage, storage.list(entry.path()), files, depth + 1);
      } else if (entry.size() > 0) {
        files.add(entry);
      }
    }
  }

  /** Hadoop's rule, and the litter of Windows. A partition's folder may begin with "_". */
  private static boolean isHidden(Storage.Entry entry) {
    String name = entry.name();
    return name.startsWith(".")
        || (name.startsWith("_") && !(entry.folder() && name.contains("=")))
        || name.endsWith("._COPYING_")
        || name.startsWith("~$")
        || name.equalsIgnoreCase("Thumbs.db")
        || name.equalsIgnoreCase("desktop.ini");
  }
}
