package dev.lariat.base.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.base.ResourceException;
import dev.lariat.base.Workers;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class OutputFolderTest {
  private static final Storage DISK = new LocalStorage();

  @TempDir Path root;

  @Test
  void nothingAppearsBeforePublishingAndNothingStaysWithoutIt() {
    try (OutputFolder folder = OutputFolder.claim(DISK, target(), false)) {
      assertThat(root).isEmptyDirectory();
      fill(folder, 1);
      assertThat(root.resolve("model")).doesNotExist();
    }
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void anEarlierModelIsReplacedOnlyWithOverwrite() {
    write(DISK, 1, false);
    assertThatThrownBy(() -> OutputFolder.claim(DISK, target() + "/", false))
        .isInstanceOf(WrongCallException.class)
        .hasMessageContaining("--overwrite");
    write(DISK, 2, true);
    assertThat(version()).isEqualTo(2);
    assertThat(root.toFile().list()).containsExactly("model");
  }

  @Test
  void anEmptyFolderNeedsNoOverwrite() throws IOException {
    Files.createDirectory(root.resolve("model"));
    write(DISK, 1, false);
    assertThat(version()).isEqualTo(1);
  }

  @Test
  void aFolderOfOtherFilesIsNeverReplacedEvenIfItAppearsDuringTheRun() throws IOException {
    try (OutputFolder folder = OutputFolder.claim(DISK, target(), true)) {
      fill(folder, 1);
      Files.writeString(Files.createDirectory(root.resolve("model")).resolve("model.json"), "{}");
      assertThatThrownBy(folder::publish).hasMessageContaining("Lariat did not write");
    }
    assertThatThrownBy(() -> OutputFolder.claim(DISK, target(), true))
        .isInstanceOf(WrongCallException.class);
    assertThat(root.resolve("model/model.json")).hasContent("{}");
  }

  @Test
  void aPathThroughAFileIsRefusedBeforeAnyWork() throws IOException {
    Files.writeString(root.resolve("file"), "x");
    assertThatThrownBy(() -> OutputFolder.claim(DISK, root + "/file/a/model", false))
        .isInstanceOf(ResourceException.class)
        .hasMessageContaining("is a file");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailureOrADeathAtAnyStepLeavesOneWholeModel(boolean dies) {
    int failures = 0;
    for (int step = 0; ; step++) {
      write(DISK, 1, true);
      FaultyStorage storage = new FaultyStorage(step, dies);
      try {
        write(storage, 2, true);
        assertThat(version()).isEqualTo(2);
      } catch (ResourceException failure) {
        failures++;
        assertThat(dies || Files.exists(root.resolve("model/model.json"))).isTrue();
        assertThat(version()).as("after a failure at step %d", step).isEqualTo(1);
      }
      if (!storage.struck()) {
        break;
      }
    }
    assertThat(failures).isGreaterThanOrEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void racingRunsLeaveTheWholeModelOfOneThatSucceeded(boolean overwrite) throws IOException {
    for (int race = 0; race < 25; race++) {
      DISK.delete(target());
      ConcurrentLinkedQueue<Integer> winners = new ConcurrentLinkedQueue<>();
      Phaser ready = new Phaser(3);
      new Workers(3)
          .run(
              3,
              run -> {
                try (OutputFolder folder = OutputFolder.claim(DISK, target(), overwrite)) {
                  fill(folder, run + 1);
                  ready.arriveAndAwaitAdvance();
                  folder.publish();
                  winners.add(run + 1);
                } catch (WrongCallException lost) {
                  assertThat(lost).hasMessageContaining("exists already");
                }
              });
      assertThat(winners).hasSize(overwrite ? 3 : 1).contains(version());
      assertThat(root.toFile().list()).containsExactly("model");
    }
  }

  private String target() {
    return root + "/model";
  }

  private void write(Storage storage, int version, boolean overwrite) {
    try (OutputFolder folder = OutputFolder.claim(storage, target(), overwrite)) {
      fill(folder, version);
      folder.publish();
    }
  }

  /** Puts the version into both files, so that a mixture shows. */
  private static void fill(OutputFolder folder, int version) {
    Solution solution = new Solution(1, version, 1, 0, 1, 1, 1, Solution.Ending.CONVERGED);
    Json.write(folder.storage(), folder.file(ModelFile.NAME), ModelFile.of("squared", solution));
    try (CoefficientsFile file =
        new CoefficientsFile(folder.storage(), folder.file(CoefficientsFile.NAME), null)) {
      file.write(new Coefficients(new long[] {1}, new double[] {version}));
    }
  }

  private int version() {
    SavedModel saved = SavedModel.open(DISK, target());
    List<Double> values = new ArrayList<>();
    saved.coefficients(line -> values.add(line.value()));
    assertThat(values).containsExactly(saved.solution().intercept());
    return (int) saved.solution().intercept();
  }
}
