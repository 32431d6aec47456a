package dev.lariat.spark;

import dev.lariat.base.ResourceException;
import java.lang.reflect.InaccessibleObjectException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The JDK's internals that Spark reaches into. Spark opens them in every JVM that it starts, except
 * in the driver that a standalone worker starts in cluster mode.
 */
final class JdkAccess {
  /** Kryo reads fields in the first three. Older Sparks' block managers call into the last. */
  private static final List<String> PACKAGES =
      List.of("java.nio", "java.lang.invoke", "java.util", "sun.nio.ch");

  private JdkAccess() {}

  static boolean granted() {
    return closed().isEmpty();
  }

  /** Throws a message that says what to add, if a closed package is behind the failure. */
  static void explain(Throwable failure) {
    for (Throwable cause = failure; cause != null && !granted(); cause = cause.getCause()) {
      if (cause instanceof InaccessibleObjectException || cause instanceof IllegalAccessError) {
        throw new ResourceException(
            "Spark needs packages of the JDK that are closed in this driver. Give its JVM these"
                + " options; under spark-submit, as\n"
                + ("--driver-java-options '" + options() + "'"),
            failure);
      }
    }
  }

  private static String options() {
    return closed().stream()
        .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED")
        .collect(Collectors.joining(" "));
  }

  private static List<String> closed() {
    Module base = Object.class.getModule();
    return PACKAGES.stream()
        .filter(name -> !base.isOpen(name, JdkAccess.class.getModule()))
        .toList();
  }
}
