package dev.lariat.parquet;

import static dev.lariat.parquet.ParquetTest.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.data.read.Column;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowSource;
import dev.lariat.engine.ThreadEngine;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of pyarrow and pandas (see make.py beside them), of Parquet's own writer and of Hadoop. */
class OtherWritersTest {
  private static final String FILES = "src/test/resources/dev/lariat/parquet/";

  @TempDir Path folder;

  private static RowSource open(String name) {
    return Input.open(new ThreadEngine(1), FILES + name, InputOptions.DEFAULT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"brotli", "lz4"})
  void pyarrowsCodecsAreRead(String codec) {
    assertThat(rows(FILES + codec + ".parquet", InputOptions.builder()))
        .containsExactly("1 x:0.5", "2 x:3");
  }

  @Test
  void halfFloatsAreExactFromTheSmallestToTheLargest() {
    assertThat(rows(FILES + "half.parquet", InputOptions.builder()))
        .containsExactly("1 x:-0.5", "2 x:65504", "3 x:" + 0x1p-24);
  }

  @Test
  void durationsAreSecondsExceptForAModelThatKnowsNoUnit() {
    assertThat(rows(FILES + "waits", InputOptions.builder())).containsExactly("1 x:90", "2 x:1.5");
    long[] used = {1};
    List<Column> trained = open("waits/0.parquet").names().columns();
    assertThat(rows(FILES + "waits/1.parquet", InputOptions.builder().model(trained, used)))
        .containsExactly("2 x:1.5");
    List<Column> released = List.of(new Column("x", Column.Kind.NUMBER, 1, List.of()));
    assertThat(rows(FILES + "waits/1.parquet", InputOptions.builder().model(released, used)))
        .containsExactly("x:1500000000");
  }

  @Test
  void partsMayBeEmptyUntypedOrHaveMoreColumns() {
    assertThat(rows(FILES + "parts", InputOptions.builder().missing("zero")))
        .containsExactly("1", "2 new:6 town=Ulm:1 x[0]:4", "3 new:8 town=Ulm:1 x[0]:5");
  }

  @Test
  void aNamedIndexIsNamedAndIsNoFeature() {
    assertThat(rows(FILES + "index.parquet", InputOptions.builder()))
        .containsExactly("1 x:3", "2 x:4");
    assertThat(open("index.parquet").remarks())
        .singleElement()
        .matches(remark -> remark.warning() && remark.text().contains("\"id\""));
  }

  @Test
  void aBareRepeatedFieldIsAVector() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int32 label; repeated double v; }");
    Path file = folder.resolve("bare");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file)).withType(schema).build()) {
      writer.write(new SimpleGroup(schema).append("label", 1).append("v", 4.0).append("v", 5.0));
      writer.write(new SimpleGroup(schema).append("label", 2));
    }
    assertThat(rows(file.toString(), InputOptions.builder())).containsExactly("1 0:4 1:5", "2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "lz4", "deflate"})
  void hadoopsCodecsAreReadWholeOrRefused(String codec) throws IOException {
    Random random = new Random(1);
    List<String> all = new ArrayList<>();
    int[] sizes = {0, 1, 9, 200, 30_000, 30_000};
    for (int part = 0; part < sizes.length; part++) {
      List<String> lines =
          random.ints(sizes[part], 1, 1 << 30).mapToObj(value -> "1 1:" + value).toList();
      try (OutputStream out =
          new CompressionCodecFactory(new Configuration())
              .getCodecByName(codec)
              .createOutputStream(Files.newOutputStream(folder.resolve("part-" + part)))) {
        // One long write makes a block of several chunks.
        for (String text : part < 5 ? lines : List.of(String.join("\n", lines))) {
          out.write((text + "\n").getBytes(UTF_8));
        }
      }
      all.addAll(lines);
    }
    assertThat(rows(folder.toString(), InputOptions.builder())).isEqualTo(all);
    byte[] whole = Files.readAllBytes(folder.resolve("part-5"));
    Files.write(folder.resolve("part-5"), Arrays.copyOf(whole, whole.length - 9));
    assertThatThrownBy(() -> rows(folder.toString(), InputOptions.builder()))
        .hasMessageContaining(codec + " archive is truncated");
  }
}
