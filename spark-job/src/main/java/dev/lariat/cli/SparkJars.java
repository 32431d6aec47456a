package dev.lariat.cli;

import dev.lariat.base.ResourceException;
import java.io.File;
import java.lang.reflect.Method;

/**
 * Spark's jars, which {@code ./lariat} keeps off the class path until they are needed. Any search
 * for a service, such as the one that starts the JDK's logging, would open all of them, and that
 * takes longer than a small fit.
 */
final class SparkJars {
  private static final String PROPERTY = "lariat.deferred.jars";

  private SparkJars() {}

  /** Needs {@code --add-opens=java.base/jdk.internal.loader=ALL-UNNAMED}, if any are deferred. */
  static synchronized void addToClassPath() {
    addDeferred();
    if (SparkJars.class.getResource("/org/apache/spark/SparkContext.class") == null) {
      throw new ResourceException(
          "this run needs Spark, which is not installed here"
              + "\nA master, Parquet, tables and remote files all do. Run: pip install pyspark");
    }
  }

  private static void addDeferred() {
    String jars = System.clearProperty(PROPERTY);
    if (jars == null) {
      return;
    }
    try {
      // The hook by which the JDK lets an agent extend the class path.
      ClassLoader loader = ClassLoader.getSystemClassLoader();
      Method append =
          loader.getClass().getDeclaredMethod("appendToClassPathForInstrumentation", String.class);
      append.setAccessible(true);
      for (String jar : jars.split(File.pathSeparator, -1)) {
        append.invoke(loader, jar);
      }
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException("this Java cannot add Spark to its class path", failure);
    }
    System.setProperty(
        "java.class.path", System.getProperty("java.class.path") + File.pathSeparator + jars);
  }
}
