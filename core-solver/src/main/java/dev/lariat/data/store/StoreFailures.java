package dev.lariat.data.store;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.Failures;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;

/** What the user is told when a file of columns cannot be read. */
final class StoreFailures {
  private StoreFailures() {}

  /** A missing file is damage; most other failures are the file system's, and may pass. */
  static RuntimeException unreadable(String path, IOException failure) {
    if (failure instanceof NoSuchFileException || failure instanceof FileNotFoundException) {
      return damaged(path, "the file is missing");
    }
    // Hadoop's file systems keep checksums of their own, and notice damage first.
    if (failure.getClass().getSimpleName().equals("ChecksumException")) {
      return damaged(path, "the file system's checksum does not match");
    }
    return Failures.reading(path, failure);
  }

  static BadInputException damaged(String path, String cause) {
    return BadInputException.in(
        path, "the packed store is damaged: " + cause + "; copy it or pack it again");
  }

  static BadInputException columnTooLong(long id, int entries) {
    return new BadInputException(
        "feature " + id + " has " + entries + " entries, and a packed column holds at most 2 GB");
  }
}
