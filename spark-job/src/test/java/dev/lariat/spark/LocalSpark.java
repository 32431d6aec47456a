package dev.lariat.spark;

import org.apache.spark.SparkConf;

/** Engines for tests. A process can run only one at a time. */
public final class LocalSpark {
  private LocalSpark() {}

  public static void silence() {
    SparkLog.silence();
  }

  /** An engine with Lariat's defaults, under the given settings: names and values in turn. */
  public static SparkEngine start(String master, String... settings) {
    SparkLog.silence();
    // Sessions that require it must work, so whatever Lariat sends has to be registered.
    SparkConf conf = new SparkConf().set("spark.kryo.registrationRequired", "true");
    for (int k = 0; k < settings.length; k += 2) {
      conf.set(settings[k], settings[k + 1]);
    }
    return SparkEngine.start(SparkSettings.complete(conf, master, "test"));
  }
}
