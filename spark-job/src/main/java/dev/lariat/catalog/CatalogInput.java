package dev.lariat.catalog;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import dev.lariat.spark.BlockFolder;
import dev.lariat.spark.SparkEngine;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Shows a table, a query or a data source as a folder of Parquet files in the engine's storage.
 * Loading passes over its input several times. The copy lets each pass see the same rows in the
 * same order, and asks a database only once.
 */
public final class CatalogInput {
  /** Spark would cut the files, and so order the rows, by the cores that are present. */
  private static final String LEAST_PARTITIONS = "spark.sql.files.minPartitionNum";

  private static final int FILE_PARTITIONS = 16;

  private final SparkEngine engine;
  private final String folder;

  /** {@code folder} is the path at which the rows appear, and their name in messages. */
  public CatalogInput(Engine engine, String folder) {
    this.engine = (SparkEngine) engine;
    this.folder = folder;
  }

  public void table(String name) {
    mount(true, session -> session.table(name));
  }

  /** The parameters are bound as strings to markers such as {@code :date}. */
  public void query(String text, Map<String, String> parameters) {
    mount(
        true,
        session -> {
          requireQuery(session, text);
          return session.sql(text, new HashMap<String, Object>(parameters));
        });
  }

  /** {@code path} is null for a source that needs none, such as JDBC. */
  public void source(String format, Map<String, String> options, @Nullable String path) {
    mount(
        false,
        session -> {
          DataFrameReader reader = session.read().format(format).options(options);
          return path == null ? reader.load() : reader.load(path);
        });
  }

  /** Spark would carry out any other statement, such as DROP TABLE, on the spot. */
  private static void requireQuery(SparkSession session, String text) {
    try {
      session.sessionState().sqlParser().parseQuery(text);
    } catch (ParseException failure) {
      throw new WrongCallException("--sql must be one query, such as SELECT: " + summary(failure));
    }
  }

  private void mount(boolean catalog, Function<SparkSession, Dataset<Row>> reader) {
    SparkSession session = Sessions.open(engine.context().getConf(), catalog);
    boolean unset = !session.sessionState().conf().contains(LEAST_PARTITIONS);
    if (unset) {
      session.conf().set(LEAST_PARTITIONS, FILE_PARTITIONS);
    }
    try {
      Dataset<Row> frame = typed(reader.apply(session));
      JavaRDD<InternalRow> rows = frame.queryExecution().toRdd().toJavaRDD();
      BlockFolder.mount(engine, folder, rows, ParquetCopy.of(session, frame.schema()));
    } catch (WrongCallException | ResourceException explained) {
      throw explained;
    } catch (Exception failure) {
      throw explain(failure);
    } finally {
      if (unset) {
        session.conf().unset(LEAST_PARTITIONS);
      }
    }
  }

  /** Parquet has no type for a column of nothing but NULL. */
  private static Dataset<Row> typed(Dataset<Row> frame) {
    Dataset<Row> typed = frame;
    for (StructField field : frame.schema().fields()) {
      if (field.dataType().equals(DataTypes.NullType)) {
        String quoted = "`" + field.name().replace("`", "``") + "`";
        typed = typed.withColumn(field.name(), typed.col(quoted).cast("double"));
      }
    }
    return typed;
  }

  private RuntimeException explain(Exception failure) {
    String message = summary(failure);
    if (failure instanceof ClassNotFoundException
        || message.contains("Failed to find data source")) {
      return new WrongCallException(
          message + " Give its connector to spark-submit with --packages or --jars.");
    }
    if (failure instanceof ParseException || failure instanceof IllegalArgumentException) {
      return new WrongCallException(folder + ": " + message);
    }
    return failure instanceof AnalysisException
        ? BadInputException.in(folder, message)
        : new ResourceException(folder + ": reading failed: " + message, failure);
  }

  /** Spark's messages go on with the whole plan. */
  private static String summary(Exception failure) {
    String text = String.valueOf(failure.getMessage()).strip();
    return Words.printable(text.lines().findFirst().orElse(""));
  }
}
