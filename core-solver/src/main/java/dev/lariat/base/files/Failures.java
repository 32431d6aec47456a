package dev.lariat.base.files;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Puts what a file system threw into one sentence. */
public final class Failures {
  private Failures() {}

  public static ResourceException writing(String path, IOException failure) {
    return new ResourceException("cannot write " + path + ": " + reason(failure), failure);
  }

  /** A file that is absent or forbidden is the caller's to mend; any other failure is not. */
  public static RuntimeException reading(String path, IOException failure) {
    if (failure instanceof NoSuchFileException
        || failure instanceof FileNotFoundException
        || failure instanceof AccessDeniedException) {
      return BadInputException.in(path, reason(failure));
    }
    return new ResourceException("cannot read " + path + ": " + reason(failure), failure);
  }

  /** Refuses a format that a later release wrote. */
  public static void requireKnownVersion(String path, long found, int known) {
    if (found > known) {
      throw BadInputException.in(
          path,
          "it has format version "
              + found
              + ", but this Lariat reads versions up to "
              + known
              + "; use a newer Lariat");
    }
    if (found < 1) {
      throw BadInputException.in(path, "the file is damaged: there is no format version " + found);
    }
  }

  public static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    String message = failure.getMessage();
    return message == null ? failure.toString() : message.lines().findFirst().orElse("");
  }
}
