package dev.lariat.parquet;

import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/**
 * What Parquet's types cannot say, and Arrow, pandas and Spark therefore put in a file's metadata.
 *
 * @param ticksPerSecond for each column of durations, which are stored as bare integers
 * @param index the columns that were the index of a pandas frame
 */
record WriterNotes(Map<String, Long> ticksPerSecond, List<?> index) {
  static final String UNNAMED_INDEX = "__index_level_";

  /** By Arrow's codes for seconds, milliseconds, microseconds and nanoseconds. */
  private static final long[] TICKS = {1, 1_000, 1_000_000, 1_000_000_000};

  static WriterNotes of(Map<String, String> metadata) throws IOException {
    Map<String, Long> ticks = new HashMap<>();
    String arrow = metadata.get("ARROW:schema");
    if (arrow != null) {
      addArrowDurations(arrow, ticks);
    }
    String spark = metadata.getOrDefault("org.apache.spark.sql.parquet.row.metadata", "");
    if (spark.contains("\"interval ")) {
      for (JsonObject field : parse(spark).list("fields", JsonObject.class)) {
        if (field.get("type") instanceof String type
            && type.matches("interval (day|hour|minute|second).*")) {
          ticks.put(field.text("name"), TICKS[2]);
        }
      }
    }
    String pandas = metadata.get("pandas");
    Object index = pandas == null ? null : parse(pandas).get("index_columns");
    return new WriterNotes(ticks, index instanceof List<?> names ? names : List.of());
  }

  private static void addArrowDurations(String encoded, Map<String, Long> ticks) {
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getMimeDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
    // The message follows its length, and since Arrow 0.15 a mark of −1 before that.
    bytes.position(bytes.getInt(0) == -1 ? 8 : 4);
    Schema schema = (Schema) Message.getRootAsMessage(bytes).header(new Schema());
    for (int k = 0; k < schema.fieldsLength(); k++) {
      Field field = schema.fields(k);
      if (field.typeType() == Type.Duration) {
        ticks.put(field.name(), TICKS[((Duration) field.type(new Duration())).unit()]);
      }
    }
  }

  /** Python writes NaN, which JSON lacks, among the attributes of a frame. */
  private static JsonObject parse(String json) throws IOException {
    String valid = json.replaceAll("(?<=[:,\\[] ?)(NaN|-?Infinity)(?=[,}\\]])", "null");
    return Json.parse(
        new ByteArrayInputStream(valid.getBytes(StandardCharsets.UTF_8)),
        "the metadata of a Parquet file");
  }
}
