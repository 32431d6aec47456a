package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.deploy.Sample.Model;
import java.util.List;

/** What must hold of tables and of the stages on each version of Spark. */
final class TableChecks {
  private static final List<String> SMALL =
      Cluster.settings(
          "spark.sql.shuffle.partitions=2", "spark.databricks.delta.snapshotPartitions=1");

  private TableChecks() {}

  /** Submits {@link Notebook}, and returns the folder that it has filled. */
  static String runNotebook(Cluster cluster, List<String> options) throws Exception {
    String folder = cluster.newFolder();
    String classes =
        Command.TARGET.resolve("test-classes") + ":" + cluster.exports().get("LARIAT_JAR");
    List<String> lines =
        cluster
            .submit(
                options,
                SMALL,
                Cluster.settings("spark.sql.warehouse.dir=" + folder + "/warehouse"),
                List.of("--driver-class-path", classes, "--class", Notebook.class.getName()))
            .with(folder)
            .succeed()
            .out()
            .lines()
            .toList();

    Model parquet = Model.read(folder + "/from-parquet");
    assertThat(parquet.number("rows")).isEqualTo(200);
    assertThat(parquet.number("nonzeros")).isEqualTo(2);
    Model.read(folder + "/from-catalog").assertSameBytesAs(parquet);
    List<String> chosen = lines.stream().filter(line -> line.startsWith("chosen: ")).toList();
    assertThat(chosen).hasSize(2).containsOnly(chosen.get(0));
    assertThat(lines).contains("blocks left: 0");
    return folder;
  }

  /** The notebook writes a Delta table; a plain command then reads it with no setting for Delta. */
  static void runNotebookAndReadDelta(Cluster cluster) throws Exception {
    String jars = cluster.script("jars", "delta").succeed().out().strip().replace(':', ',');
    String folder =
        runNotebook(
            cluster,
            List.of(
                "--jars=" + jars,
                "--conf=spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension",
                "--conf=spark.sql.catalog.spark_catalog="
                    + "org.apache.spark.sql.delta.catalog.DeltaCatalog"));

    cluster
        .submit("--jars", jars, SMALL)
        .with("fit", folder + "/delta", "--label", "y", "--lambda", "19", "--no-intercept")
        .with("--output", folder + "/from-delta")
        .succeed();

    // The mean of x² is 285/9, so the slope is 2 − 19 · 9/285.
    Model model = Model.read(folder + "/from-delta");
    assertThat(model.number("rows")).isEqualTo(9);
    String slope = model.coefficients().strip().replaceAll("(?s).*,", "");
    assertThat(Double.parseDouble(slope)).isCloseTo(1.4, within(1e-6));
  }
}
