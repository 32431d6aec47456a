package dev.lariat.cli;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.engine.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The folder that a command writes. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "The folder to write. It appears whole or not at all.")
  String path = "";

  @Option(names = "--overwrite", description = "Replace DIR, if Lariat wrote it.")
  boolean overwrite;

  String path() {
    return path;
  }

  /** Claims the folder, unless replacing it would delete one of the paths that the run uses. */
  OutputFolder claim(Engine engine, @Nullable String... used) {
    for (String other : used) {
      if (other != null && holds(path, other)) {
        throw new WrongCallException(
            other + " lies in the output " + path + ", which is replaced whole; name another");
      }
    }
    return OutputFolder.claim(engine.storage(), path, overwrite);
  }

  /** Whether the second path is the first, or lies below it. */
  static boolean holds(String folder, String path) {
    return (canonical(path) + "/").startsWith(canonical(folder) + "/");
  }

  private static String canonical(String path) {
    String local = path.startsWith("file:") ? path.substring("file:".length()) : path;
    if (local.contains(":/")) {
      return local.replaceAll("/+", "/").replaceFirst("/$", "");
    }
    try {
      Path whole = Path.of(local).toAbsolutePath().normalize();
      Path existing = whole;
      while (existing.getParent() != null && !Files.exists(existing)) {
        existing = existing.getParent();
      }
      return existing.toRealPath().resolve(existing.relativize(whole)).toString();
    } catch (IOException | InvalidPathException unresolved) {
      return local;
    }
  }
}
