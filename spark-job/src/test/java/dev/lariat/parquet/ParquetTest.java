package dev.lariat.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files are written by Spark SQL, as a warehouse's are. */
class ParquetTest {
  private static final Engine ENGINE = new ThreadEngine(2);
  private static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private String save(Dataset<Row> table) {
    String path = folder.resolve("table").toString();
    table.coalesce(1).write().mode("overwrite").parquet(path);
    return path;
  }

  /** Each row as its label and its features in alphabetical order. */
  static List<String> rows(String path, InputOptions.Builder options) {
    RowSource source = Input.open(ENGINE, path, options.build());
    List<String> rows = new ArrayList<>();
    for (int split = 0; split < source.splits(); split++) {
      source.read(split, block -> spell(block, source.names(), rows));
    }
    return rows;
  }

  private static void spell(RowBlock block, FeatureNames names, List<String> rows) {
    for (int row = 0; row < block.rows(); row++) {
      TreeSet<String> entries = new TreeSet<>();
      for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
        long id = block.ids()[at];
        entries.add(
            Objects.requireNonNullElse(names.name(id), "" + id)
                + ":"
                + Numbers.spell(block.values()[at]));
      }
      rows.add((block.labels().spelling(row) + " " + String.join(" ", entries)).strip());
    }
  }

  @Test
  void everyNumericTypeIsAFeatureAndTheRulesOfTablesHold() {
    String path =
        save(
            spark.sql(
                "select * from values (1Y, 2L, 0.5F, 1.25BD, cast(-3.5 as decimal(30, 4)), true, 'a', now(), 'yes'),"
                    + " (null, 0L, 0F, 0BD, 0, false, 'b', now(), 'no') as t(i, l, f, d, wide, b, c, at, label)"));
    InputOptions.Builder options = InputOptions.builder();
    assertThatThrownBy(() -> rows(path, options)).hasMessageContainingAll("\"at\"", "--ignore");
    options.ignore(List.of("at"));
    assertThatThrownBy(() -> rows(path, options))
        .hasMessageContainingAll("row 2", "\"i\"", "--missing mean");
    options.categorical(List.of("c"));
    assertThatThrownBy(() -> rows(path, options))
        .hasMessageContainingAll("row 2", "\"i\"", "--missing");
    assertThat(rows(path, options.missing("zero")))
        .containsExactly("yes b:1 c=a:1 d:1.25 f:0.5 i:1 l:2 wide:-3.5", "no c=b:1");
  }

  @Test
  void stringsAreTakenAsTheyAreAndOnlyNullIsMissing() {
    String path =
        save(
            spark.sql(
                "select * from values ('NA', 'Up'), ('na', 'up'), ('NA', 'up'), (null, 'up') as t(c, label)"));
    assertThat(rows(path, InputOptions.builder().missing("zero")))
        .containsExactly("Up c=NA:1", "up c=na:1", "up c=NA:1", "up");
    assertThat(rows(path, InputOptions.builder().missing("drop").missingValues(List.of("NA", "x"))))
        .isEmpty();
  }

  @Test
  void anIntervalIsInSecondsAndATimestampCanBeKept() {
    String path =
        save(
            spark.sql(
                "select 1 as label, interval 2 minutes as wait, timestamp '2024-05-01 12:30:00Z' as at"));
    InputOptions.Builder options = InputOptions.builder().ignore(List.of("at")).keep(List.of("at"));
    assertThat(rows(path, options)).containsExactly("1 wait:120");
    List<List<String>> kept = new ArrayList<>();
    Input.open(ENGINE, path, options.build()).read(0, block -> kept.addAll(block.kept()));
    assertThat(kept).containsExactly(List.of("2024-05-01T12:30:00Z"));
  }

  @Test
  void vectorsKeepTheirIndicesAloneAndGetNamesBesideOtherColumns() {
    StructType schema =
        new StructType()
            .add("label", "double")
            .add("v", SQLDataTypes.VectorType())
            .add("x", "double");
    String path =
        save(
            spark.createDataFrame(
                List.of(
                    RowFactory.create(1.0, Vectors.dense(new double[] {4, 0, 5}), 7.0),
                    RowFactory.create(2.0, Vectors.sparse(3, new int[] {1}, new double[] {6}), 8.0),
                    RowFactory.create(3.0, Vectors.sparse(3, new int[0], new double[0]), 9.0)),
                schema));
    assertThat(rows(path, InputOptions.builder().ignore(List.of("x"))))
        .containsExactly("1 0:4 2:5", "2 1:6", "3");
    assertThat(rows(path, InputOptions.builder()))
        .containsExactly("1 v[0]:4 v[2]:5 x:7", "2 v[1]:6 x:8", "3 x:9");
  }

  @Test
  void aNullInAnArrayIsMissingAndShiftsNothing() {
    String path = save(spark.sql("select 1 as label, array(2D, null, 3D) as v"));
    assertThatThrownBy(() -> rows(path, InputOptions.builder())).hasMessageContaining("--missing");
    assertThat(rows(path, InputOptions.builder().missing("zero"))).containsExactly("1 0:2 2:3");
  }

  @Test
  void mapsGoByIdOrByName() {
    String path =
        save(
            spark.sql(
                "select * from values (1, map(9223372036854775807L, 2D, 5L, 3D), map('the', 4, 'The', 5)),"
                    + " (2, map(), map('x', null, 'the', 6)) as t(label, ids, words)"));
    assertThat(rows(path, InputOptions.builder().ignore(List.of("words"))))
        .containsExactly("1 5:3 9223372036854775807:2", "2");
    assertThat(rows(path, InputOptions.builder().ignore(List.of("ids")).missing("zero")))
        .containsExactly("1 The:5 the:4", "2 the:6");
    assertThatThrownBy(() -> rows(path, InputOptions.builder()))
        .hasMessageContaining("only column of features");
  }

  @Test
  void ofManyNamesOnlyTheWantedAreLookedUp() {
    String path = folder.resolve("many").toString();
    spark
        .sql("select id as label, map(concat('w', id), 1) as m from range(0, 210000, 1, 1)")
        .write()
        .option("parquet.block.size", 1 << 19)
        .parquet(path);
    RowSource source = Input.open(ENGINE, path, InputOptions.DEFAULT);
    long id = FeatureNames.hashedId("w209999");
    assertThat(source.splits()).isGreaterThan(1);
    assertThat(source.names().isComplete()).isFalse();
    assertThat(source.names().resolve(ENGINE, new long[] {id}).name(id)).isEqualTo("w209999");
  }

  @Test
  void partitionFoldersAreColumnsBelowTheGivenPath() {
    Path path = folder.resolve("run=7");
    spark
        .sql("select * from values (1, 2, 'a:b', 10), (3, 4, 'c', 20) as t(label, x, town, day)")
        .write()
        .partitionBy("town", "day")
        .parquet(path.toString());
    assertThat(rows(path.toString(), InputOptions.builder().categorical(List.of("town"))))
        .containsExactly("1 day:10 town=a:b:1 x:2", "3 day:20 town=c:1 x:4");
    assertThat(rows(path.resolve("town=c").toString(), InputOptions.builder()))
        .containsExactly("3 day:20 x:4");
  }

  @Test
  void aTruncatedOrDamagedFileIsBadInput() throws IOException {
    String path = save(spark.sql("select id as label, id * 1.5D as x from range(0, 50, 1, 1)"));
    byte[] sound;
    try (Stream<Path> files = Files.list(Path.of(path))) {
      sound =
          Files.readAllBytes(
              files.filter(file -> file.toString().endsWith(".parquet")).findAny().orElseThrow());
    }
    Path file = folder.resolve("damaged");
    Files.write(file, Arrays.copyOf(sound, sound.length - 20));
    assertThatThrownBy(() -> rows(file.toString(), InputOptions.builder()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("truncated or damaged");
    List<String> right = rows(path, InputOptions.builder());
    Random random = new Random(1);
    int refused = 0;
    for (int run = 0; run < 60; run++) {
      byte[] damaged = sound.clone();
      damaged[4 + random.nextInt(500)] ^= (byte) (1 << random.nextInt(8));
      Files.write(file, damaged);
      try {
        assertThat(rows(file.toString(), InputOptions.builder())).isEqualTo(right);
      } catch (BadInputException refusal) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
