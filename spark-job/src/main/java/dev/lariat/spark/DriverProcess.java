package dev.lariat.spark;

import dev.lariat.base.storage.Storage;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;

/** What a process that spark-submit has started can do outside the life of a context. */
public final class DriverProcess {
  private DriverProcess() {}

  /** Hadoop's settings as a context would have them, with those of {@code spark.hadoop.*}. */
  public static Configuration hadoopSettings() {
    return SparkHadoopUtil.get().newConfiguration(new SparkConf());
  }

  public static Storage storage() {
    return new HadoopStorage(hadoopSettings());
  }

  /** Runs the action as the process ends: after Spark has stopped, while files can be reached. */
  public static void afterSparkAtExit(Runnable action) {
    ShutdownHookManager.get().addShutdownHook(action, FileSystem.SHUTDOWN_HOOK_PRIORITY + 1);
  }

  /** YARN takes a status only from an application that has started a context. */
  public static void reportToManager() {
    SparkConf conf = SparkSettings.complete(new SparkConf(), null, "Lariat");
    new SparkContext(conf.set("spark.scheduler.minRegisteredResourcesRatio", "0")).stop();
  }
}
