package dev.lariat.base.blas;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * The BLAS of this process, chosen once: a tuned native library if the machine has one, else
 * netlib's own, which uses the Vector API where the JVM has that turned on.
 */
public final class Kernels {
  private Kernels() {}

  private static final class Chosen {
    // Held, since the logging framework forgets the level of a logger that nobody refers to.
    static final Logger NETLIB = Logger.getLogger("dev.ludovic.netlib");
    static final BLAS INSTANCE = choose();

    private static BLAS choose() {
      NETLIB.setLevel(Level.SEVERE);
      BLAS best = BLAS.getInstance();
      return best instanceof NativeBLAS && onlyReferenceLoaded() ? JavaBLAS.getInstance() : best;
    }
  }

  /** Starts loading the BLAS on another thread, and returns at once. */
  public static void warmUp() {
    Thread loader = new Thread(Kernels::describe, "lariat-blas");
    loader.setDaemon(true);
    loader.start();
  }

  /** Which BLAS runs, for the log. */
  public static String describe() {
    if (Chosen.INSTANCE instanceof NativeBLAS) {
      return "native BLAS";
    }
    boolean vector = Chosen.INSTANCE.getClass().getSimpleName().startsWith("Vector");
    return vector ? "Java BLAS with the Vector API" : "Java BLAS, scalar";
  }

  static BLAS blas() {
    return Chosen.INSTANCE;
  }

  /** Linux often has only the reference BLAS, which is many times slower than netlib's Java. */
  private static boolean onlyReferenceLoaded() {
    try {
      byte[] bytes = Files.readAllBytes(Path.of("/proc/self/maps"));
      String maps = new String(bytes, StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT);
      return Stream.of("openblas", "mkl", "blis", "flexiblas", "armpl", "nvpl")
          .noneMatch(maps::contains);
    } catch (IOException notLinux) {
      return false;
    }
  }
}
