package dev.lariat.base.files;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Puts a file or a folder in another's place with renames alone, which is all that every file
 * system offers. The work in progress is a hidden sibling {@code .NAME.lariat-new-…}. The earlier
 * one steps aside as {@code .NAME.lariat-old-…} for the moment between two renames, from where
 * {@link #restore} brings it back if the process died just then. Only a {@code
 * .NAME.lariat-trash-…} is ever deleted, so nothing half deleted can come back.
 */
public final class Replacement {
  /** Throws unless what stands at the path may be replaced. */
  public interface Guard {
    void check(String path) throws IOException;
  }

  private static final int ATTEMPTS = 100;
  private static final Duration ABANDONED = Duration.ofDays(7);

  private Replacement() {}

  /** The path without a closing slash. */
  public static String trim(String path) {
    int end = path.length();
    while (end > 1 && path.charAt(end - 1) == '/') {
      end--;
    }
    return path.substring(0, end);
  }

  /** A new hidden name beside the target, for what will replace it. */
  public static String draft(String target) {
    return sibling(target, "new");
  }

  /** Fails now if the target could not be written later, and tidies up after runs that died. */
  public static void prepare(Storage storage, String target) throws IOException {
    String name = target.substring(target.lastIndexOf('/') + 1);
    WrongCallException.require(
        !name.isEmpty() && !name.equals(".") && !name.equals(".."),
        "the output \"" + target + "\" needs a name of its own, such as \"model\"");
    String highest = target;
    while (!parent(highest).equals(highest) && storage.status(parent(highest)).isEmpty()) {
      highest = parent(highest);
    }
    if (!storage.status(parent(highest)).map(Storage.Entry::folder).orElse(true)) {
      throw new IOException(parent(highest) + " is a file, not a folder");
    }
    String probe = sibling(highest, "trash");
    storage.makeFolders(probe);
    storage.delete(probe);
    if (storage.status(target).isEmpty()) {
      restore(storage, target);
    }
    long longAgo = System.currentTimeMillis() - ABANDONED.toMillis();
    for (Storage.Entry left : siblings(storage, target, "")) {
      if (left.modified() < longAgo && !left.name().contains(".lariat-old-")) {
        discard(storage, target, left.path());
      }
    }
  }

  /** Brings back what a run had moved aside when it died. */
  public static void restore(Storage storage, String target) throws IOException {
    for (Storage.Entry aside : siblings(storage, trim(target), "old-")) {
      if (moveIfThere(storage, aside.path(), trim(target))) {
        return;
      }
    }
  }

  /** Renames the draft to the target. If that fails, the target is as it was. */
  public static void publish(Storage storage, String draft, String target, Guard guard)
      throws IOException {
    for (int attempt = 0; !storage.rename(draft, target); attempt++) {
      if (attempt == ATTEMPTS) {
        throw new IOException("other runs keep replacing it");
      }
      guard.check(target);
      String aside = sibling(target, "old");
      if (moveIfThere(storage, target, aside) && swap(storage, draft, target, aside, guard)) {
        break;
      }
    }
    for (Storage.Entry aside : siblings(storage, target, "old-")) {
      discard(storage, target, aside.path());
    }
  }

  /**
   * Deletes a hidden sibling if it can. One that stays does no harm, and a later run tries again.
   */
  public static void discard(Storage storage, String target, String sibling) {
    try {
      String trash = sibling(target, "trash");
      if (moveIfThere(storage, sibling, trash)) {
        storage.delete(trash);
      }
    } catch (IOException leftForLater) {
      // The outcome of the run does not depend on it.
    }
  }

  private static boolean swap(
      Storage storage, String draft, String target, String aside, Guard guard) throws IOException {
    try {
      // Another run may have published between the look at the target and the move.
      guard.check(aside);
      return storage.rename(draft, target);
    } catch (IOException | RuntimeException failure) {
      moveIfThere(storage, aside, target);
      throw failure;
    }
  }

  private static boolean moveIfThere(Storage storage, String from, String to) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return storage.status(from).isPresent() && storage.rename(from, to);
      } catch (IOException failure) {
        // A racing run may have taken it away in between, and may already have put another there.
        if (attempt == 3) {
          throw failure;
        }
      }
    }
  }

  private static List<Storage.Entry> siblings(Storage storage, String target, String role) {
    String prefix = "." + target.substring(target.lastIndexOf('/') + 1) + ".lariat-" + role;
    List<Storage.Entry> found = new ArrayList<>();
    try {
      for (Storage.Entry entry : storage.list(parent(target))) {
        if (entry.name().startsWith(prefix)) {
          found.add(0, entry);
        }
      }
    } catch (IOException unlistable) {
      // A parent that is absent or may not be listed has nothing to tidy.
    }
    return found;
  }

  /** The names of one role sort by age. */
  private static String sibling(String target, String role) {
    int cut = target.lastIndexOf('/') + 1;
    return target.substring(0, cut)
        + ("." + target.substring(cut) + ".lariat-" + role + "-")
        + Long.toString(System.currentTimeMillis(), 36)
        + Integer.toString(ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE), 36);
  }

  /** The root, also that of a URL, and the working folder are their own parents. */
  private static String parent(String path) {
    int slash = path.lastIndexOf('/');
    int scheme = path.indexOf("://");
    int root = scheme >= 0 ? path.indexOf('/', scheme + 3) : path.indexOf(":/") + 1;
    if (slash < 0) {
      return ".";
    }
    return root < 0 ? path : path.substring(0, slash == root ? slash + 1 : slash);
  }
}
