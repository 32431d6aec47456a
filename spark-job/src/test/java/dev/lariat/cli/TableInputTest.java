package dev.lariat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.spark.LocalSpark;
import dev.lariat.spark.SparkEngine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables in a session that is running before the command starts, as on a platform. */
class TableInputTest {
  /** On day "a" y = 2x at x = 1 to 4, so at λ = 3 the lasso gives 2 − 3/7.5. */
  private static final String SALES =
      "SELECT id % 4 + 1 AS x, (id % 4 + 1) * IF(id < 4, 2, 5) AS y, IF(id < 4, 'a', 'b') AS day"
          + " FROM range(0, 8, 1, 2)";

  private static final String FIT = "--label y --lambda 3 --no-intercept --output ~/model";

  private static SparkEngine platform;
  private static SparkSession session;

  @TempDir static Path warehouse;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    platform =
        LocalSpark.start(
            "local[2]",
            "spark.sql.warehouse.dir",
            warehouse.toString(),
            "spark.kryo.registrationRequired",
            "false");
    session = SparkSession.builder().getOrCreate();
    session.sql(SALES).write().format("orc").saveAsTable("sales");
  }

  @AfterAll
  static void stop() {
    session.stop();
    platform.close();
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
  }

  @Test
  void aParameterIsAValueAndNeverSql() throws IOException {
    String query = "SELECT x, y FROM sales WHERE day = :date";
    assertThat(run("fit " + FIT, "--sql", query, "--sql-parameter", "date=a' OR 'a'='a"))
        .startsWith("3 ")
        .contains("no rows");
    assertThat(run("fit " + FIT, "--sql", query, "--sql-parameter", "date=a")).startsWith("0 ");
    String line = Files.readAllLines(folder.resolve("model/coefficients.csv")).get(1);
    double slope = Double.parseDouble(line.substring(line.lastIndexOf(',') + 1));
    assertThat(slope).isCloseTo(1.6, within(1e-6));
  }

  @Test
  void aTableItsOrcFilesAndItsParquetCopyGiveOneModelInEveryCommand() throws IOException {
    session
        .sql(
            "SELECT sin(id) AS y, cos(id) > 0 AS flag, CAST(id / 7 AS DECIMAL(6, 2)) AS price,"
                + " concat('k', id % 3) AS kind, DATE'2025-01-01' + CAST(id % 2 AS INT) AS day,"
                + " array(cos(id), sin(2 * id)) AS pair FROM range(0, 60, 1, 1)")
        .write()
        .format("orc")
        .saveAsTable("mixed");
    session.table("mixed").write().parquet(folder + "/parquet");
    String fit = " --label y --categorical kind,day --lambda 0.001 --output ~/";
    succeed("fit ~/parquet" + fit + "expected");
    succeed("fit --table mixed" + fit + "table");
    succeed("fit " + warehouse + "/mixed --source orc --source-option password=hush" + fit + "orc");
    succeed("pack --table mixed --label y --categorical kind,day --output ~/store");
    succeed("fit ~/store --lambda 0.001 --output ~/packed");
    Path expected = folder.resolve("expected/coefficients.csv");
    assertThat(Files.readAllLines(expected)).hasSizeGreaterThan(3);
    for (String model : List.of("table", "orc", "packed")) {
      assertThat(folder.resolve(model + "/coefficients.csv")).hasSameTextualContentAs(expected);
    }
    assertThat(folder.resolve("orc/model.json")).content().doesNotContain("hush");

    succeed("predict ~/parquet --model ~/expected --output ~/expected.csv");
    succeed("predict --table mixed --model ~/expected --output ~/table.csv");
    assertThat(folder.resolve("table.csv")).hasSameTextualContentAs(folder.resolve("expected.csv"));
    session.sql("SELECT * FROM sales WHERE day = 'a'").createOrReplaceTempView("later");
    succeed("cv --table sales --validation later --label y --ignore day --lambdas 2 -o ~/cv");
    assertThat(model("cv").count("rows")).isEqualTo(8);
  }

  @Test
  void aStreamsOutputIsRefusedAsFilesAndReadAsASourceWithoutUncommittedRows() throws Exception {
    String sink = folder + "/sink";
    session
        .readStream()
        .table("sales")
        .writeStream()
        .option("checkpointLocation", folder + "/progress")
        .trigger(Trigger.AvailableNow())
        .start(sink)
        .awaitTermination();
    try (var files = Files.newDirectoryStream(Path.of(sink), "part-*")) {
      Files.copy(files.iterator().next(), Path.of(sink, "uncommitted.parquet"));
    }
    assertThat(run("fit ~/sink --ignore day " + FIT)).startsWith("3 ").contains("--source parquet");
    succeed("fit ~/sink --source parquet --ignore day " + FIT);
    assertThat(model("model").count("rows")).isEqualTo(8);
  }

  @Test
  void mistakesAreNamedAndChangeNothing() {
    assertThat(run("fit " + FIT, "--sql", "DROP TABLE sales")).startsWith("2 ").contains("query");
    assertThat(session.catalog().tableExists("sales")).isTrue();
    assertThat(run("fit --table salez " + FIT)).startsWith("3 ").contains("salez").hasLineCount(1);
    assertThat(run("fit ~ --source avro2 " + FIT)).startsWith("2 ").contains("--packages");
    assertThat(run("fit ~/rows --table sales " + FIT)).startsWith("2 ").contains("in place of");
    assertThat(run("fit " + FIT)).startsWith("2 ").contains("needs INPUT");
    assertThat(run("fit " + FIT, "--sql", "SELECT y, NULL AS x FROM sales"))
        .startsWith("3 ")
        .contains("the query", "missing");
    assertThat(folder).isEmptyDirectory();
  }

  private JsonObject model(String name) {
    return Json.read(new LocalStorage(), folder + "/" + name + "/model.json");
  }

  private void succeed(String line) {
    assertThat(run(line)).startsWith("0 ");
  }

  /** The status, a space, and all that was printed. */
  private String run(String line, String... more) {
    List<String> words = new ArrayList<>(new Shell(folder).words(line + " --master local[2]"));
    words.addAll(List.of(more));
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(text, true, UTF_8);
    int status = Main.run(words.toArray(String[]::new), new Console(out, false, out, false));
    return status + " " + text.toString(UTF_8);
  }
}
