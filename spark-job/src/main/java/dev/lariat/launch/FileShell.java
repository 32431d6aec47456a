package dev.lariat.launch;

import dev.lariat.spark.DriverProcess;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.util.ToolRunner;

/**
 * Hadoop's file shell for {@code deploy/nightly}. Under spark-submit it has the fit's jars and
 * settings, and unlike Hadoop's own main class it needs no {@code core-site.xml}.
 */
public final class FileShell {
  private FileShell() {}

  public static void main(String[] words) throws Exception {
    System.exit(ToolRunner.run(DriverProcess.hadoopSettings(), new FsShell(), words));
  }
}
