package dev.lariat.data.load;

import dev.lariat.data.store.Scratch;
import dev.lariat.engine.ClusterPlan;
import dev.lariat.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where loading puts what exceeds the heap. A cluster may have no folder that all its machines
 * share. Then no file is written, and the engine keeps on its own disks what does not fit.
 */
final class LoadScratch implements AutoCloseable {
  static final String FOLDER_ADVICE =
      "set spark.lariat.scratch to a folder that all machines share";

  /** Ends the refusal of data that could be loaded through files. */
  static final String ADVICE = FOLDER_ADVICE + ", or run 'lariat pack' first";

  private final Engine engine;
  private final List<Scratch> open = new ArrayList<>();

  LoadScratch(Engine engine) {
    this.engine = engine;
  }

  /** A new private folder, or null if the tasks share no place. */
  Scratch.@Nullable Folder newFolder() {
    String named = engine.scratch().orElse(null);
    ClusterPlan cluster = engine.cluster().orElse(null);
    String usual = cluster == null ? System.getProperty("java.io.tmpdir") : cluster.sharedFolder();
    String parent = named == null ? usual : named;
    if (parent == null) {
      return null;
    }
    Scratch scratch = new Scratch(engine.storage(), parent + "/lariat-");
    open.add(scratch);
    return named != null && cluster != null ? scratch.sharedFolder() : scratch.folder();
  }

  /** See {@link Scratch#keepAtExit}. */
  void keepAtExit() {
    open.forEach(Scratch::keepAtExit);
  }

  @Override
  public void close() {
    open.forEach(Scratch::close);
  }
}
