package dev.lariat.data.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.load.Packer;
import dev.lariat.data.load.RandomRows;
import dev.lariat.data.read.InputOptions;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
  private static final Engine ENGINE = new ThreadEngine(2);
  private static final String TABLE =
      """
      sold,area,town,trust
      yes,1.5,north,2
      no,0,south,1
      yes,-3,north,0.5
      """;
  private static final InputOptions OPTIONS =
      InputOptions.builder().label("sold").categorical(List.of("town")).weights("trust").build();

  @TempDir Path folder;

  @Test
  void aStoreKeepsLabelsWeightsNamesAndLevels() throws IOException {
    assertIsTheTable(pack(TABLE));
  }

  @Test
  void aStoreOfVersion1StillReads() throws URISyntaxException {
    assertIsTheTable(Path.of(Objects.requireNonNull(getClass().getResource("version-1")).toURI()));
  }

  @Test
  void everyValueCodeOfVersion1StillReads() throws URISyntaxException {
    Path store = Path.of(Objects.requireNonNull(getClass().getResource("version-1-codes")).toURI());
    // Column 1 holds (i + 1)/1000, column 2 the float nearest 1/(i + 1), and column 3 the double.
    var parts = Store.open(ENGINE.storage(), store.toString()).parts();
    var block = StoredColumns.between(ENGINE.storage(), parts, 0, 3 * 520).whole();
    assertThat(block.ids()).containsExactly(1, 2, 3);
    for (int i = 0; i < 520; i++) {
      assertThat(block.row(520 + i)).isEqualTo(i + i / 7);
      assertThat(block.value(i)).isEqualTo((i + 1) / 1000.0);
      assertThat(block.value(520 + i)).isEqualTo((double) (float) (1.0 / (i + 1)));
      assertThat(block.value(1040 + i)).isEqualTo(1.0 / (i + 1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.json", "rows.labels", "features.names", "part-00000.columns"})
  void anyChangedByteAnyCutAndAMissingFileAreRefusedByName(String name) throws IOException {
    Path store = pack(TABLE);
    Path file = store.resolve(name);
    byte[] sound = Files.readAllBytes(file);
    for (int at = 0; at < sound.length; at++) {
      byte[] changed = sound.clone();
      changed[at] ^= (byte) (1 << at % 8);
      Files.write(file, changed);
      assertRefused(store, file.toString());
      Files.write(file, Arrays.copyOf(sound, at));
      assertRefused(store, file.toString());
    }
    Files.delete(file);
    assertRefused(store, file.toString());
  }

  @Test
  void aNewerVersionIsRefusedAsSuch() throws IOException {
    Path store = pack(TABLE);
    Path file = store.resolve("store.json");
    Files.writeString(file, Files.readString(file).replace("Store\": 1", "Store\": 2"));
    assertRefused(store, "format version 2");
  }

  @Test
  void badInputLeavesNothing() {
    assertThatThrownBy(() -> pack(TABLE + "no,1\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("line 5");
    assertThat(folder.toFile().list()).containsExactly("houses.csv");
  }

  private Path pack(String table) throws IOException {
    Path file = Files.writeString(folder.resolve("houses.csv"), table);
    Path store = folder.resolve("store");
    try (OutputFolder output = OutputFolder.claim(ENGINE.storage(), store.toString(), false)) {
      new Packer(ENGINE, output).pack(file.toString(), OPTIONS);
    }
    return store;
  }

  private static void assertIsTheTable(Path store) {
    try (Dataset data = Loader.load(ENGINE, store.toString(), InputOptions.DEFAULT, 1)) {
      var columns = RandomRows.columns(data.partitions()).get(0);
      assertThat(columns.get(data.names().id("area").orElseThrow()))
          .containsExactly("0:1.5", "2:-3.0");
      assertThat(columns.get(data.names().id("town=south").orElseThrow())).containsExactly("1:1.0");
      assertThat(data.names().columns().get(2).levels()).containsExactly("north", "south");
      assertThat(data.labels().twoClasses(null).positive()).isEqualTo("yes");
      assertThat(data.labels().twoClasses(null).targets().labels()).containsExactly(1, -1, 1);
      assertThat(data.labels().weights()).containsExactly(2, 1, 0.5);
    }
  }

  private static void assertRefused(Path store, String words) {
    InputOptions packed = InputOptions.builder().format("packed").build();
    assertThatThrownBy(() -> Loader.load(ENGINE, store.toString(), packed, 2).close())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }
}
