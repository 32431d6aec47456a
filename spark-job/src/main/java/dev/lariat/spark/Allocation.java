package dev.lariat.spark;

import dev.lariat.engine.ClusterPlan;
import java.net.URI;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;

/** Reads from Spark's settings what the application asks of its cluster manager. */
final class Allocation {
  private static final long OPEN = Integer.MAX_VALUE;

  /** What YARN and Kubernetes start when they are told no number. */
  private static final int USUAL_EXECUTORS = 2;

  /** A standalone worker gives an executor all its cores, and the settings do not tell how many. */
  private static final int USUAL_WORKER_CORES = 4;

  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[\\s*(\\d+)\\s*,\\s*(\\d+)\\s*,.*");

  /** A cluster's own file systems. A bucket is never chosen for temporary files. */
  private static final Set<String> CLUSTER_FILE_SYSTEMS = Set.of("hdfs", "viewfs");

  private Allocation() {}

  static ClusterPlan of(SparkConf conf, long executorHeap, URI defaultFileSystem) {
    String master = conf.get("spark.master");
    boolean counted = master.matches("yarn|k8s:.*");
    long cap = counted ? OPEN : conf.getLong("spark.cores.max", OPEN);
    long cores = counted ? 1 : Math.min(cap, USUAL_WORKER_CORES);
    Matcher localCluster = LOCAL_CLUSTER.matcher(master);
    if (localCluster.matches()) {
      cores = Long.parseLong(localCluster.group(2));
      cap = Math.min(cap, cores * Long.parseLong(localCluster.group(1)));
    }
    cores = conf.getLong("spark.executor.cores", cores);
    long taskCores = conf.getLong("spark.task.cpus", 1);
    long tasks = Math.max(1, cores / taskCores);
    long most = cap == OPEN ? OPEN : Math.max(1, cap / taskCores);
    long least = cap == OPEN ? 0 : most;
    boolean elastic = conf.getBoolean("spark.dynamicAllocation.enabled", false);
    if (elastic) {
      most = Math.min(most, tasks * conf.getLong("spark.dynamicAllocation.maxExecutors", OPEN));
      least = Math.min(most, tasks * firstExecutors(conf));
    } else if (counted) {
      most = Math.min(OPEN, tasks * conf.getLong("spark.executor.instances", USUAL_EXECUTORS));
      least = most;
    }
    boolean shared = CLUSTER_FILE_SYSTEMS.contains(String.valueOf(defaultFileSystem.getScheme()));
    return new ClusterPlan(
        (int) least,
        (int) Math.max(1, most),
        elastic,
        executorHeap,
        (int) tasks,
        shared ? "/tmp" : null);
  }

  /** How many executors dynamic allocation starts with. */
  private static long firstExecutors(SparkConf conf) {
    return Math.max(
        conf.getLong("spark.executor.instances", 0),
        Math.max(
            conf.getLong("spark.dynamicAllocation.minExecutors", 0),
            conf.getLong("spark.dynamicAllocation.initialExecutors", 0)));
  }
}
