package dev.lariat.cli;

import dev.lariat.base.files.Failures;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.OutputFile;
import dev.lariat.base.storage.Storage;
import dev.lariat.spark.DriverProcess;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/**
 * A command in cluster mode, where no signal reaches the driver and no exit status leaves it. Files
 * in a folder of the application's own do both jobs.
 *
 * <p>{@code status.json} holds the status and the message. YARN starts a failed application again,
 * and the later attempt repeats them. In a folder that the submitter has named, the driver also
 * keeps {@code running} while it works, and stops as on SIGTERM once {@code wanted} is gone.
 */
final class ClusterDriver {
  private static final String JOB_FOLDER = "spark.lariat.jobFolder";
  private static final int VERSION = 1;
  private static final int TERMINATED = 128 + 15;
  private static final long POLL_SECONDS = 2;

  private final Storage storage = DriverProcess.storage();
  private final String folder;
  private final Console console;

  private ClusterDriver(String folder, Console console) {
    this.folder = folder;
    this.console = console;
  }

  /** On Kubernetes the driver's pod submits once more, in client mode. */
  static boolean inClusterMode() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"))
        || Boolean.getBoolean("spark.kubernetes.submitInDriver");
  }

  /** Runs the command unless an earlier attempt has settled it, and returns its status. */
  static int run(IntSupplier command, Console console) {
    String named = System.getProperty(JOB_FOLDER);
    String folder = named != null ? named : System.getenv("SPARK_YARN_STAGING_DIR");
    if (folder == null) {
      return command.getAsInt();
    }
    ClusterDriver driver = new ClusterDriver(folder, console);
    try {
      return named != null ? driver.whileWanted(command) : driver.once(command);
    } catch (IOException failure) {
      throw Failures.writing(folder, failure);
    }
  }

  private int once(IntSupplier command) throws IOException {
    String file = folder + "/status.json";
    if (storage.status(file).isPresent()) {
      JsonObject earlier = Json.read(storage, file);
      int status = (int) earlier.count("status");
      if (status != Status.DONE) {
        console.error(earlier.text("message"));
      }
      console.note("An earlier attempt ended with status " + status + ", which this one repeats.");
      DriverProcess.reportToManager();
      return status;
    }
    int status = command.getAsInt();
    // A fault of the machine may pass, and a signal leaves a checkpoint: those get another try.
    if (status != Status.FAULT && status <= Status.STOPPED_SHORT) {
      try (OutputFile record = OutputFile.claim(storage, file)) {
        JsonObject fields =
            new JsonObject()
                .put("formatVersion", VERSION)
                .put("status", status)
                .put("message", status == Status.DONE ? "" : console.lastError());
        Json.write(storage, record.draft(), fields);
        record.publish();
      }
    }
    return status;
  }

  private int whileWanted(IntSupplier command) throws IOException {
    // The submitter deletes "wanted" and then looks for "running", so one of us sees the other.
    storage.makeFolders(folder + "/running");
    DriverProcess.afterSparkAtExit(this::leave);
    ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor();
    try {
      if (!wanted()) {
        console.error("the job that submitted this application has ended");
        return TERMINATED;
      }
      Runnable check =
          () -> {
            if (!wanted()) {
              watch.shutdown();
              Termination.raise();
            }
          };
      var unused = watch.scheduleWithFixedDelay(check, 0, POLL_SECONDS, TimeUnit.SECONDS);
      return once(command);
    } finally {
      watch.shutdown();
      leave();
    }
  }

  /** A file system that fails for a moment does not end the fit. */
  private boolean wanted() {
    try {
      return storage.status(folder + "/wanted").isPresent();
    } catch (IOException unknown) {
      return true;
    }
  }

  private void leave() {
    try {
      storage.delete(folder + "/running");
      if (!wanted()) {
        clearAway();
      }
    } catch (IOException failure) {
      console.warn("cannot clean up " + folder + ": " + Failures.reason(failure));
    }
  }

  /** Only an empty folder goes, so a folder that was named by mistake loses nothing. */
  private void clearAway() throws IOException {
    if (storage.status(folder).isPresent() && storage.list(folder).isEmpty()) {
      storage.delete(folder);
    }
  }
}
