package dev.lariat.app.files;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.Failures;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.files.Replacement;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Snapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The folder in which one run saves its progress: the two latest states of the solve under way, and
 * the result of every stage that is done. Each file stands alone and names the run it belongs to.
 * Other files in the folder are left as they are.
 */
public final class Checkpoints {
  private static final String STATE = "state-";
  private static final String DONE = "done-";
  private static final String SUFFIX = ".checkpoint";
  private static final int STATES_KEPT = 2;

  /** A file that was whole when it was opened. */
  public static final class Saved {
    private final Storage storage;
    private final String path;
    private final CheckpointFile.Head head;

    private Saved(Storage storage, String path, CheckpointFile.Head head) {
      this.storage = storage;
      this.path = path;
      this.head = head;
    }

    /** The fields that it was saved with; a state has {@code stage} and {@code round}. */
    public JsonObject fields() {
      return head.fields().object("fields");
    }

    public double[] scalars() {
      return head.scalars();
    }

    public void parts(Consumer<Coefficients> sink) {
      try {
        CheckpointFile.read(storage, path, sink);
      } catch (IOException failure) {
        throw Failures.reading(path, failure);
      }
    }

    public Coefficients vector() {
      List<Coefficients> parts = new ArrayList<>();
      parts(parts::add);
      return Coefficients.join(parts);
    }
  }

  private final Storage storage;
  private final String folder;
  private final JsonObject identity;
  private final Consumer<String> warnings;
  private final List<String> states = new ArrayList<>();
  private @Nullable Saved latest;
  private long sequence;

  /**
   * Opens the folder, and refuses it if it holds another run's checkpoint.
   *
   * @param identity all that must be equal for a run to continue, by names that a user knows
   */
  public Checkpoints(
      Storage storage, String folder, JsonObject identity, Consumer<String> warnings) {
    this.storage = storage;
    this.folder = Replacement.trim(folder);
    this.identity = identity;
    this.warnings = warnings;
    List<String> names = names();
    for (String name : names) {
      if (name.matches(STATE + "\\d{12}\\" + SUFFIX)) {
        sequence = Long.parseLong(name.substring(STATE.length(), STATE.length() + 12));
        Optional<Saved> state = open(name);
        if (state.isPresent()) {
          states.add(name);
          latest = state.get();
        }
      }
    }
    if (latest == null) {
      names.stream().filter(name -> name.startsWith(DONE)).findFirst().ifPresent(this::open);
    }
  }

  /** Fails now if the folder could not be written later. Leaves no file. */
  public static void requireWritable(Storage storage, String folder) {
    try {
      WrongCallException.require(
          storage.status(folder).map(Storage.Entry::folder).orElse(true),
          folder + " is a file, but checkpoints need a folder");
      Replacement.prepare(storage, Replacement.trim(folder) + "/" + STATE);
    } catch (IOException failure) {
      throw Failures.writing(folder, failure);
    }
  }

  /** The latest whole state that an earlier process saved, if that was in this stage. */
  public Optional<Saved> state(String stage) {
    return Optional.ofNullable(latest).filter(state -> state.fields().text("stage").equals(stage));
  }

  /** {@code round} counts through all stages, where the snapshot's counts one solver's. */
  public void saveState(String stage, long round, Snapshot snapshot) {
    String number = Long.toString(++sequence);
    String name = STATE + "0".repeat(12 - number.length()) + number + SUFFIX;
    JsonObject fields = new JsonObject().put("stage", stage).put("round", round);
    write(name, fields, snapshot.scalars(), snapshot::variables);
    latest = null;
    states.add(name);
    while (states.size() > STATES_KEPT) {
      delete(states.remove(0));
    }
  }

  /** What {@link #saveResult} saved for the stage, unless that is absent or torn. */
  public Optional<Saved> result(String stage) {
    try {
      return storage.status(folder + "/" + DONE + stage + SUFFIX).isEmpty()
          ? Optional.empty()
          : open(DONE + stage + SUFFIX);
    } catch (IOException failure) {
      throw Failures.reading(folder, failure);
    }
  }

  public void saveResult(
      String stage, JsonObject fields, double[] scalars, Consumer<Consumer<Coefficients>> vector) {
    write(DONE + stage + SUFFIX, fields, scalars, vector);
  }

  /** Deletes the run's files, so that the folder can serve the next run. */
  public void clear() {
    for (String name : names()) {
      delete(name);
    }
  }

  private void write(
      String name, JsonObject fields, double[] scalars, Consumer<Consumer<Coefficients>> vector) {
    String path = folder + "/" + name;
    String draft = Replacement.draft(path);
    JsonObject header = new JsonObject().put("identity", identity).put("fields", fields);
    try {
      try (OutputStream out = storage.create(draft)) {
        CheckpointFile.write(out, new CheckpointFile.Head(header, scalars), vector);
      }
      Replacement.publish(storage, draft, path, any -> {});
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    } finally {
      Replacement.discard(storage, path, draft);
    }
  }

  private Optional<Saved> open(String name) {
    String path = folder + "/" + name;
    try {
      CheckpointFile.Head head = CheckpointFile.read(storage, path, part -> {});
      requireSameRun(path, head.fields().object("identity"));
      return Optional.of(new Saved(storage, path, head));
    } catch (IOException failure) {
      // Hadoop reports damage by its own checksums, in a class that cannot be named here.
      if (!(failure instanceof CheckpointFile.Torn
          || failure.getClass().getName().endsWith("ChecksumException"))) {
        throw Failures.reading(path, failure);
      }
      warnings.accept(path + " is torn; falling back to what was saved before it");
      return Optional.empty();
    }
  }

  private void requireSameRun(String path, JsonObject saved) {
    Set<String> names = new LinkedHashSet<>(identity.names());
    names.addAll(saved.names());
    List<String> differences = new ArrayList<>();
    for (String name : names) {
      if (!Objects.equals(saved.get(name), identity.get(name))) {
        differences.add(
            (name + " was " + Objects.requireNonNullElse(saved.get(name), "not given"))
                + (" and is now " + Objects.requireNonNullElse(identity.get(name), "not given")));
      }
    }
    if (!differences.isEmpty()) {
      throw BadInputException.in(
          path,
          ("this checkpoint is of another run: " + String.join("; ", differences))
              + (".\nTo start anew, delete " + folder + " or name another folder."));
    }
  }

  /** The names of the checkpoint's files, and of drafts of them, in order. */
  private List<String> names() {
    try {
      return storage.status(folder).isEmpty()
          ? List.of()
          : storage.list(folder).stream()
              .map(Storage.Entry::name)
              .filter(name -> name.matches("\\.?(state|done)-.*\\.checkpoint(\\.lariat-.*)?"))
              .sorted()
              .toList();
    } catch (IOException failure) {
      throw Failures.reading(folder, failure);
    }
  }

  private void delete(String name) {
    try {
      storage.delete(folder + "/" + name);
    } catch (IOException failure) {
      warnings.accept("cannot delete " + folder + "/" + name + ": " + Failures.reason(failure));
    }
  }
}
