package dev.lariat.base.blas;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.io.File;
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
  private static final String ALLOW_NATIVE = "dev.ludovic.netlib.blas.allowNative";

  private Kernels() {}

  private static final class Chosen {
    // Held, since the logging framework forgets the level of a logger that nobody refers to.
    static final Logger NETLIB = Logger.getLogger("dev.ludovic.netlib");
    static final BLAS INSTANCE = choose();

    private static BLAS choose() {
      NETLIB.setLevel(Level.SEVERE);
      if (System.getProperty(ALLOW_NATIVE) == null && lacksNativeLibrary()) {
        // netlib's native code would print its failure to standard error, past any logger.
        System.setProperty(ALLOW_NATIVE, "false");
      }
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

  /** Whether this is Linux, and no place where its loader looks has the library. */
  private static boolean lacksNativeLibrary() {
    if (!System.getProperty("os.name", "").equals("Linux")
        || System.getProperty("dev.ludovic.netlib.blas.nativeLibPath") != null) {
      return false;
    }
    String name = System.getProperty("dev.ludovic.netlib.blas.nativeLib", "libblas.so.3");
    String triplet = System.getProperty("os.arch", "").replace("amd64", "x86_64") + "-linux-gnu";
    // The JVM's library path holds the system's folders. Conda keeps its libraries above its JVM.
    Stream<String> folders =
        Stream.of(
                System.getenv().getOrDefault("LD_LIBRARY_PATH", ""),
                System.getProperty("java.library.path", ""),
                System.getProperty("java.home") + "/..",
                "/usr/local/lib:/usr/lib/" + triplet)
            .flatMap(list -> Stream.of(list.split(":")));
    if (name.contains("/") || folders.anyMatch(folder -> new File(folder, name).exists())) {
      return false;
    }
    try {
      byte[] cache = Files.readAllBytes(Path.of("/etc/ld.so.cache"));
      return !new String(cache, StandardCharsets.ISO_8859_1).contains(name + '\0');
    } catch (IOException noCache) {
      return true;
    }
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
