package dev.lariat.catalog;

import dev.lariat.base.ResourceException;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import scala.Function1;
import scala.runtime.BoxedUnit;

/** The session that reads tables: the platform's own, or one that uses the connectors at hand. */
public final class Sessions {
  private static final String DELTA = "io.delta.sql.DeltaSparkSessionExtension";
  private static final String SESSION_CATALOG = "spark.sql.catalog.spark_catalog";

  private Sessions() {}

  public static boolean haveDelta() {
    return onClassPath(DELTA);
  }

  /** {@code catalog} tells whether tables will be looked up by name. */
  static SparkSession open(SparkConf settings, boolean catalog) {
    if (SparkSession.getActiveSession().nonEmpty() || SparkSession.getDefaultSession().nonEmpty()) {
      return SparkSession.builder().getOrCreate();
    }
    SparkSession.Builder builder = SparkSession.builder();
    // As Spark's own shells do.
    if (catalog
        && !settings.contains("spark.sql.catalogImplementation")
        && onClassPath("org.apache.spark.sql.hive.HiveSessionStateBuilder")
        && onClassPath("org.apache.hadoop.hive.conf.HiveConf")) {
      builder.enableHiveSupport();
    }
    if (haveDelta() && !settings.get("spark.sql.extensions", "").contains(DELTA)) {
      builder.withExtensions(deltaExtension());
    }
    if (haveDelta() && !settings.contains(SESSION_CATALOG)) {
      builder.config(SESSION_CATALOG, "org.apache.spark.sql.delta.catalog.DeltaCatalog");
    }
    return builder.getOrCreate();
  }

  @SuppressWarnings("unchecked")
  private static Function1<SparkSessionExtensions, BoxedUnit> deltaExtension() {
    try {
      return (Function1<SparkSessionExtensions, BoxedUnit>)
          Class.forName(DELTA, true, loader())
              .asSubclass(Function1.class)
              .getConstructor()
              .newInstance();
    } catch (ReflectiveOperationException | LinkageError failure) {
      throw new ResourceException("Delta's connector does not fit this Spark: " + failure, failure);
    }
  }

  private static boolean onClassPath(String name) {
    return loader().getResource(name.replace('.', '/') + ".class") != null;
  }

  /** The one that has the jars of {@code --jars} and {@code --packages}. */
  private static ClassLoader loader() {
    ClassLoader submitted = Thread.currentThread().getContextClassLoader();
    return submitted != null ? submitted : Sessions.class.getClassLoader();
  }
}
