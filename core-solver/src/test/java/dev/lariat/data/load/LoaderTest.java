package dev.lariat.data.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.ResourceException;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.data.load.RandomRows.Ids;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoaderTest {
  private static final int ROWS = 3000;
  private static final long AMPLE = 1L << 28;

  /** Holds the vectors of 3,000 rows, but not their entries. */
  private static final long TIGHT = 450_000;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "FEW, 1, 3, 7", "FEW, 2, 1, 2", "CLOSE, 3, 1, 1", "CLOSE, 4, 70, 5",
    "HASHED, 5, 4, 3", "HASHED, 6, 2, 300", "AT_BOTH_ENDS, 7, 5, 4", "AT_BOTH_ENDS, 8, 3, 2"
  })
  void everyRouteCutsTheMatrixAtTheSameEqualShares(Ids ids, long seed, int splits, int count) {
    RandomRows rows = new RandomRows(ROWS, ids, seed, splits);
    var expected = equalShares(rows.columns(), count);
    List<String> fingerprints = new ArrayList<>();
    for (long memory : new long[] {AMPLE, TIGHT}) {
      ThreadEngine threads = new ThreadEngine(2, memory);
      for (Engine engine : List.of(threads, new RetryingEngine(threads))) {
        String store = folder.resolve("store").toString();
        try (OutputFolder output = OutputFolder.claim(engine.storage(), store, true)) {
          new Packer(engine, output).pack(rows, InputOptions.DEFAULT);
        }
        try (Dataset parsed = Loader.load(engine, rows, InputOptions.DEFAULT, count);
            Dataset packed = Loader.load(engine, store, InputOptions.DEFAULT, count)) {
          for (Dataset data : List.of(parsed, packed)) {
            assertThat(RandomRows.columns(data.partitions()).equals(expected)).isTrue();
            assertThat(data.columns()).isEqualTo(expected.stream().mapToLong(Map::size).sum());
            assertThat(data.rows()).isEqualTo(ROWS);
            assertThat(data.resident() == (memory == AMPLE) || ids == Ids.FEW).isTrue();
            fingerprints.add(data.fingerprint());
          }
        }
      }
    }
    assertThat(fingerprints).containsOnly(fingerprint(new RandomRows(ROWS, ids, seed, 1), 1));
  }

  @ParameterizedTest
  @CsvSource({
    "CLOSE, 268435456",
    "CLOSE, 450000",
    "AT_BOTH_ENDS, 268435456",
    "AT_BOTH_ENDS, 450000"
  })
  void theIdsThatArePresentAreThoseThatOccur(Ids ids, long memory) {
    RandomRows rows = new RandomRows(ROWS, ids, 1, 3);
    Map<Long, List<String>> occurring = rows.columns();
    long[] asked =
        LongStream.concat(
                LongStream.range(0, 4000),
                LongStream.rangeClosed(Long.MAX_VALUE - 99, Long.MAX_VALUE))
            .toArray();
    try (Dataset data = Loader.load(new ThreadEngine(2, memory), rows, InputOptions.DEFAULT, 3)) {
      assertThat(data.present(asked))
          .containsExactly(LongStream.of(asked).filter(occurring::containsKey).toArray());
    }
  }

  @Test
  void theFingerprintSeesAValueAnIdARowAndALabel() throws IOException {
    List<String> fingerprints = new ArrayList<>();
    for (String text :
        List.of(
            "1 1:2\n0 2:3\n",
            "1 1:2\n0 2:4\n",
            "1 1:2\n0 3:3\n",
            "1 2:3\n0 1:2\n",
            "1 1:2\n2 2:3\n")) {
      try (Dataset data = load(text, 0)) {
        fingerprints.add(data.fingerprint());
      }
    }
    assertThat(fingerprints).doesNotHaveDuplicates();
  }

  @Test
  void memoryFollowsTheIdsThatOccurAndNotTheirSize() throws IOException {
    Path file = folder.resolve("wide.svm");
    Files.writeString(file, "1 1:1 2000000000:2\n2 9223372036854775807:3\n3 0:1 2000000000:1\n");
    Engine engine = new ThreadEngine(2, 1 << 16);
    try (Dataset data = Loader.load(engine, file.toString(), InputOptions.DEFAULT, 0)) {
      assertThat(data.resident()).isTrue();
      assertThat(RandomRows.columns(data.partitions()).get(0))
          .hasToString(
              "{0=[2:1.0], 1=[0:1.0], 2000000000=[0:2.0, 2:1.0], 9223372036854775807=[1:3.0]}");
    }
  }

  @Test
  void rowsWithoutEntriesGiveEmptyPartitions() throws IOException {
    try (Dataset data = load("1\n2\n", 3)) {
      assertThat(data.rows()).isEqualTo(2);
      assertThat(RandomRows.columns(data.partitions())).hasSize(3).allMatch(Map::isEmpty);
      assertThat(data.present(new long[] {0, 1})).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"100, 1", "1000000, 4", "1000000000, 4"})
  void byDefaultThereIsAPartitionForEachCoreUnlessTheDataIsTiny(long columns, int expected) {
    LassoRecipe recipe = new LassoRecipe(100, columns, 20, 10, 1);
    try (Dataset data = Loader.load(new ThreadEngine(4), recipe, InputOptions.DEFAULT, 0)) {
      assertThat(data.partitions().count()).isEqualTo(expected);
      assertThat(data.entries()).isEqualTo(20 * columns);
    }
  }

  @Test
  void tooManyRowsAreRefusedWithTheMemoryNeeded() {
    LassoRecipe recipe = new LassoRecipe(1_000_000_000, 1000, 10, 10, 1);
    // 1e9 rows at 12 vectors for the driver and 3 for the one task: 1.2e11 bytes.
    assertThatThrownBy(
            () -> Loader.load(new ThreadEngine(2, AMPLE), recipe, InputOptions.DEFAULT, 1))
        .isInstanceOf(ResourceException.class)
        .hasMessageContainingAll("1,000,000,000 rows", "111.8 GB", "256 MB", "LARIAT_HEAP");
  }

  @Test
  void aMethodThatHoldsAllColumnsIsRefusedWhereTheyDoNotFit() {
    LassoRecipe recipe = new LassoRecipe(1000, 100_000_000, 10, 10, 1);
    try (Dataset data = Loader.load(new ThreadEngine(2, AMPLE), recipe, InputOptions.DEFAULT, 0)) {
      assertThatThrownBy(() -> data.requireAllInMemory("ridge"))
          .isInstanceOf(ResourceException.class)
          .hasMessageContainingAll("ridge", "15.3 GB");
    }
  }

  @Test
  void closingDeletesWhatWentToDisk() throws IOException {
    String before = System.getProperty("java.io.tmpdir");
    System.setProperty("java.io.tmpdir", folder.toString());
    RandomRows rows = new RandomRows(ROWS, Ids.CLOSE, 1, 3);
    try (Dataset data = Loader.load(new ThreadEngine(2, TIGHT), rows, InputOptions.DEFAULT, 2)) {
      assertThat(data.description()).contains("read from disk");
      try (Stream<Path> files = Files.walk(folder)) {
        assertThat(files.filter(Files::isRegularFile)).hasSize(2);
      }
    } finally {
      System.setProperty("java.io.tmpdir", before);
    }
    assertThat(folder).isEmptyDirectory();
  }

  private Dataset load(String text, int count) throws IOException {
    Path file = Files.writeString(folder.resolve("rows.svm"), text);
    return Loader.load(new ThreadEngine(2), file.toString(), InputOptions.DEFAULT, count);
  }

  private static String fingerprint(RandomRows rows, int count) {
    try (Dataset data = Loader.load(new ThreadEngine(1), rows, InputOptions.DEFAULT, count)) {
      return data.fingerprint();
    }
  }

  /** A column belongs to the share in which its first entry falls. */
  private static List<SortedMap<Long, List<String>>> equalShares(
      SortedMap<Long, List<String>> columns, int count) {
    long entries = columns.values().stream().mapToLong(List::size).sum();
    List<SortedMap<Long, List<String>>> shares = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      shares.add(new TreeMap<>());
    }
    long first = 0;
    int share = 0;
    for (var column : columns.entrySet()) {
      while (first >= entries * (share + 1) / count) {
        share++;
      }
      shares.get(share).put(column.getKey(), column.getValue());
      first += column.getValue().size();
    }
    return shares;
  }
}
