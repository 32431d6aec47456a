package dev.lariat.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.files.FaultyStorage;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Snapshot;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class CheckpointsTest {
  private static final Storage DISK = new LocalStorage();
  private static final String KEPT = "src/test/resources/dev/lariat/app/files/checkpoint-1";

  @TempDir Path root;
  private final List<String> warnings = new ArrayList<>();

  /** A state whose ids are 0 to size − 1 and whose values are the round, in two parts. */
  private record State(long round, int size) implements Snapshot {
    @Override
    public double[] scalars() {
      return new double[] {0.5, Double.NaN};
    }

    @Override
    public void variables(Consumer<Coefficients> sink) {
      for (long[] ids : List.of(LongStream.range(1, size).toArray(), new long[0], new long[] {0})) {
        sink.accept(new Coefficients(ids, Arrays.stream(ids).mapToDouble(id -> round).toArray()));
      }
    }
  }

  @Test
  void theKeptFileOfVersionOneIsStillRead() {
    Checkpoints.Saved saved =
        new Checkpoints(DISK, KEPT, identity(0.1), warnings::add).state("fit").orElseThrow();
    assertThat(saved.fields().count("round")).isEqualTo(7);
    assertThat(saved.scalars()).containsExactly(0.5);
    assertThat(saved.vector().ids()).containsExactly(3, 1L << 40);
    assertThat(saved.vector().values()).containsExactly(1.5, -2);
  }

  @Test
  void theLatestStateComesBackWholeAndOnlyTwoAreKept() {
    Checkpoints checkpoints = open(DISK);
    for (int round = 1; round <= 4; round++) {
      checkpoints.saveState("fit", round, new State(round, 70_000));
    }
    Checkpoints.Saved saved = open(DISK).state("fit").orElseThrow();
    assertThat(saved.vector().ids()).isEqualTo(LongStream.range(0, 70_000).toArray());
    assertThat(Arrays.stream(saved.vector().values()).distinct()).containsExactly(4.0);
    assertThat(saved.scalars()).containsExactly(0.5, Double.NaN);
    assertThat(open(DISK).state("another stage")).isEmpty();
    assertThat(root.toFile().list()).hasSize(2);
  }

  @Test
  void aFileThatIsCutOrChangedAtAnyByteFallsBackToTheOneBefore() throws IOException {
    open(DISK).saveState("fit", 1, new State(1, 2));
    open(DISK).saveState("fit", 2, new State(2, 2));
    Path newest = root.resolve("state-000000000002.checkpoint");
    byte[] whole = Files.readAllBytes(newest);
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= (byte) (1 << (at % 8));
      byte[] cut = Arrays.copyOf(whole, at);
      for (byte[] bytes : List.of(changed, cut, Arrays.copyOf(cut, whole.length))) {
        Files.write(newest, bytes);
        warnings.clear();
        assertThat(round()).as("byte %d", at).isEqualTo(1);
        assertThat(warnings).singleElement().asString().contains("torn");
      }
    }
  }

  @Test
  void aDeathAtAnyStepOfSavingLeavesAWholeState() {
    open(DISK).saveState("fit", 1, new State(1, 2));
    for (int step = 0; step < 4; step++) {
      long before = round();
      try {
        open(new FaultyStorage(step, true)).saveState("fit", before + 1, new State(before + 1, 2));
        assertThat(round()).isEqualTo(before + 1);
      } catch (ResourceException died) {
        assertThat(round()).isEqualTo(before);
      }
    }
    assertThat(warnings).noneMatch(warning -> warning.contains("torn"));
  }

  @Test
  void anotherRunsCheckpointIsRefusedWithTheDifference() {
    open(DISK).saveResult("fold", new JsonObject(), new double[0], sink -> {});
    assertThatThrownBy(() -> new Checkpoints(DISK, root.toString(), identity(0.2), warnings::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("lambda was 0.1 and is now 0.2");
  }

  @Test
  void aNewerVersionIsRefusedAndNotTakenForTorn() throws IOException {
    open(DISK).saveState("fit", 1, new State(1, 2));
    Path file = root.resolve("state-000000000001.checkpoint");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).putInt(12, 2);
    CRC32C sum = new CRC32C();
    sum.update(bytes.array(), 8, 8);
    Files.write(file, bytes.putInt(16, (int) sum.getValue()).array());
    assertThatThrownBy(() -> open(DISK)).hasMessageContainingAll("version 2", "newer Lariat");
  }

  @Test
  void clearingSparesOtherFiles() throws IOException {
    Files.writeString(root.resolve("state-of-the-union.txt"), "x");
    open(DISK).saveState("fit", 1, new State(1, 2));
    open(DISK).saveResult("fold", new JsonObject(), new double[0], sink -> {});
    open(DISK).clear();
    assertThat(root.toFile().list()).containsExactly("state-of-the-union.txt");
  }

  private long round() {
    return open(DISK).state("fit").orElseThrow().fields().count("round");
  }

  private Checkpoints open(Storage storage) {
    return new Checkpoints(storage, root.toString(), identity(0.1), warnings::add);
  }

  private static JsonObject identity(double lambda) {
    return new JsonObject().put("lambda", lambda);
  }
}
