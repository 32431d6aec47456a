package dev.lariat.spark;

import com.esotericsoftware.kryo.ClassResolver;
import dev.lariat.base.WrongCallException;
import dev.lariat.engine.Engine;
import java.net.URL;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.serializer.KryoSerializer;
import org.jspecify.annotations.Nullable;

/** Lariat's defaults for Spark. Each gives way to a setting of the user's. */
final class SparkSettings {
  /** Names a folder for temporary files that all machines share. */
  static final String SCRATCH = "spark.lariat.scratch";

  private static final String REGISTERED = "spark.kryo.classesToRegister";

  private SparkSettings() {}

  /** Completes the user's settings, in place. */
  static SparkConf complete(SparkConf conf, @Nullable String master, String appName) {
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]");
    // Without --name, spark-submit names the application after its main class.
    if (conf.get("spark.app.name", "dev.lariat.").startsWith("dev.lariat.")) {
      conf.setAppName(appName);
    }
    // Java serialisation, Spark's default, needs no --add-opens. Envelopes write themselves in
    // both. Registration is not required, since a table's connector sends classes of its own.
    if (!conf.contains("spark.serializer") && JdkAccess.granted()) {
      conf.set("spark.serializer", KryoSerializer.class.getName());
    }
    String registered = conf.get(REGISTERED, "");
    conf.set(
        REGISTERED, (registered.isBlank() ? "" : registered + ",") + names(kryoClasses().stream()));
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    if (conf.get("spark.master").matches("local(\\[.*])?")) {
      forOneProcess(conf);
    } else {
      forCluster(conf);
    }
    return conf;
  }

  /**
   * Refuses a context that would use Kryo in a JVM where it cannot work. In local mode the tasks
   * run here, and Spark takes Kryo for a shuffle of numbers and bytes whatever the settings say.
   */
  static void checkAccess(SparkContext context) {
    boolean usesKryo = context.isLocal() || context.env().serializer() instanceof KryoSerializer;
    if (usesKryo && !JdkAccess.granted()) {
      try {
        new KryoSerializer(context.getConf()).newKryo();
      } catch (RuntimeException failure) {
        JdkAccess.explain(failure);
        throw failure;
      }
    }
  }

  /** Refuses a context whose serialiser would refuse Lariat's blocks in the middle of a job. */
  static void checkSerializer(SparkContext context) {
    if (context.getConf().getBoolean("spark.kryo.registrationRequired", false)
        && context.env().serializer() instanceof KryoSerializer kryo) {
      ClassResolver known = kryo.newKryo().getClassResolver();
      String missing =
          names(kryoClasses().stream().filter(type -> known.getRegistration(type) == null));
      WrongCallException.require(
          missing.isEmpty(),
          "this Spark session requires Kryo registration: add " + missing + " to " + REGISTERED);
    }
  }

  /**
   * The envelope, and what Spark sends beside a block's second copy but fails to register. Without
   * those it makes no copy, and only warns in the executor's log.
   */
  private static List<Class<?>> kryoClasses() {
    List<Class<?>> classes = new ArrayList<>(List.of(Envelope.class, Envelope.TAG.getClass()));
    try {
      classes.add(Class.forName("org.apache.spark.network.netty.BlockReplicationMetadata"));
      return classes;
    } catch (ClassNotFoundException olderSpark) {
      return classes;
    }
  }

  private static String names(Stream<Class<?>> classes) {
    return classes.map(Class::getName).collect(Collectors.joining(","));
  }

  private static void forOneProcess(SparkConf conf) {
    if (!conf.contains("spark.driver.host") && !conf.contains("spark.driver.bindAddress")) {
      conf.set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1");
    }
    // The UI ignores the driver's address and would listen on every interface.
    conf.setIfMissing("spark.ui.enabled", "false");
    if (!conf.getBoolean("spark.ui.enabled", false)) {
      conf.setIfMissing("spark.ui.retainedJobs", "50");
      conf.setIfMissing("spark.ui.retainedStages", "50");
    }
    // Else a task that runs out of memory ends the whole process without a word.
    conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
  }

  private static void forCluster(SparkConf conf) {
    // Columns stay where they are first cached: on all executors, not near the most input.
    conf.setIfMissing("spark.scheduler.minRegisteredResourcesRatio", "1.0");
    conf.setIfMissing("spark.shuffle.reduceLocality.enabled", "false");
    // Else an executor that once found itself alone makes no second copies for a minute.
    conf.setIfMissing("spark.storage.cachedPeersTtl", "1000");
    String jars = ownJars();
    if (!conf.contains("spark.submit.deployMode") && !jars.isEmpty()) {
      String others = conf.get("spark.jars", "");
      conf.set("spark.jars", others.isBlank() ? jars : others + "," + jars);
    }
  }

  /** What spark-submit would have shipped to the executors. */
  private static String ownJars() {
    return Stream.of(SparkSettings.class, Engine.class)
        .map(type -> type.getProtectionDomain().getCodeSource())
        .filter(Objects::nonNull)
        .map(CodeSource::getLocation)
        .map(URL::toString)
        .filter(location -> location.endsWith(".jar"))
        .distinct()
        .collect(Collectors.joining(","));
  }
}
