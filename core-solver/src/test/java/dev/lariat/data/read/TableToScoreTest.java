package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** New rows are read by what a model knows of its own table. */
class TableToScoreTest {
  @TempDir Path folder;

  private static InputOptions.Builder y() {
    return InputOptions.builder().label("y");
  }

  /** The options for a model that uses every feature of this table. */
  private InputOptions.Builder model(String text, InputOptions.Builder options) {
    List<Column> columns =
        Read.of(Read.write(folder.resolve("old"), text), options).source().names().columns();
    return InputOptions.builder()
        .everyRow()
        .model(columns, LongStream.rangeClosed(1, 20).toArray());
  }

  private Read read(String text, InputOptions.Builder options) {
    return Read.of(Read.write(folder.resolve("new"), text), options);
  }

  @Test
  void aHeaderOfNumbersIsMatchedByName() {
    InputOptions.Builder model = model("900,902,y\n1,2,3\n", y());
    assertThat(read("id,902.0,900\nr,5,6\n", model).rows()).containsExactly("900:6 902.0:5");
    assertThat(read("5,6\n7,8\n", model).rows())
        .containsExactly("column 1:5 column 2:6", "column 1:7 column 2:8");
    assertThatThrownBy(() -> read("900,904\n5,6\n", model)).hasMessageContaining("--header");
    InputOptions.Builder pandas = model("0,1,y\n1,2,3\n", y());
    assertThat(read(",1,0\n0,5,6\n", pandas).rows()).containsExactly("0:6 1:5");
    assertThatThrownBy(() -> read("1,0\n0,0\n0,1\n", pandas)).hasMessageContaining("--header");
  }

  @Test
  void oneColumnIsNotCutAtItsCommasOrSpaces() {
    InputOptions.Builder area = model("area;y\n1,5;2\n", y());
    assertThat(read("area\n12,5\n9,5\n", area).rows()).containsExactly("area:12.5", "area:9.5");
    assertThat(read("12,5\n9,5\n", area).rows()).containsExactly("column 1:12.5", "column 1:9.5");
    InputOptions.Builder town = model("town,y\nNew York,1\nLe Mans,2\nLe Mans,3\n", y());
    assertThat(read("town\nLe Mans\nNew York\n", town).rows())
        .containsExactly("town=Le Mans:1", "town=New York:1");
  }

  @Test
  void anEmptyRowKeepsItsPlace() {
    InputOptions.Builder model = model("a,b,y\n1,2,3\n3,6,3\n", y().missing("mean"));
    String text = "a,b\n1,1\n,\n\n2,2\n,\n";
    assertThat(read(text, model.missing("mean")).rows())
        .containsExactly("a:1 b:1", "a:2 b:4", "a:2 b:2", "a:2 b:4");
    assertThat(read(text, model.missing("drop")).labels().dropped()).containsExactly(1, 3);
    assertThatThrownBy(() -> read(text, model.missing("fail")))
        .hasMessageContainingAll("line 3", "missing");
    assertThat(read("a,b\n1,1\n,\n,\n", model).rows()).hasSize(1);
    InputOptions.Builder single = model("a,y\n1,2\n", y()).missing("drop");
    assertThat(read("a\n1\n\n2\n\"\"\n\n", single).labels().dropped()).containsExactly(1, 3);
  }

  @Test
  void theDecimalMarkIsRememberedUnlessACellShowsAnother() {
    InputOptions.Builder found = model("kg\ty\n0,5\t2\n", y());
    assertThat(read("id\tkg\na\t1,500\n", found).rows()).containsExactly("kg:1.5");
    assertThat(read("id\tkg\na\t1.500\nb\t0.5\n", found).rows()).startsWith("kg:1.5");
    assertThatThrownBy(() -> read("id\tkg\na\t1.500\n", found)).hasMessageContaining("--decimal");
    InputOptions.Builder stated = model("kg\ty\n1.300\t2\n", y().decimal("comma"));
    assertThat(read("id\tkg\na\t1.500\n", stated).rows()).containsExactly("kg:1500");
  }

  @Test
  void letterCaseCountsWhereTheModelHasBothNames() {
    assertThat(read("x,Y\n1,2\n", model("Y,x,y\n1,2,3\n", y())).rows()).containsExactly("Y:2 x:1");
    InputOptions.Builder both = model("t,T,y\n1,2,3\n", y());
    assertThatThrownBy(() -> read("id,t\na,1\n", both)).hasMessageContaining("needs column \"T\"");
    InputOptions.Builder ignored = model("t,T,y\n1,2,3\n", y().ignore(List.of("t")));
    assertThatThrownBy(() -> read("id,t\na,1\n", ignored))
        .hasMessageContaining("needs column \"T\"");
  }

  @Test
  void levelsSignsAndMarksForMissingAreTheModels() {
    InputOptions.Builder model =
        model(
            "c,r,p,y\n100000,NA,5%,1\n2.5,EU,7%,2\n007,EU,7%,2\n",
            y().categorical(List.of("c")).missingValues(List.of("-")));
    assertThat(read("c,r,p\n1e+05,NA,9%\n2.50,-,1%\n7,eu,2%\n", model.missing("zero")).rows())
        .containsExactly("c=100000:1 r=NA:1 p:9", "c=2.5:1 p:1", "c=007:1 r=EU:1 p:2");
    assertThat(read("c,r,p\n2.5,EU,0.07\n", model).warnings())
        .singleElement()
        .asString()
        .contains("per cent");
    assertThatThrownBy(() -> read("c,r,p\n2.5,EU,$7\n", model))
        .hasMessageContaining("lacks the sign %");
  }

  @Test
  void keptCellsComeForEveryRowReadAndAsTheyWereWritten() {
    InputOptions options =
        model("a,y\n1,2\n", y()).missing("drop").keep(List.of("id", "A")).build();
    Path file = Read.write(folder.resolve("new"), "a,id\n1.50,007\nNA,\"x, y\"\n");
    List<List<String>> kept = new ArrayList<>();
    Input.open(Read.ENGINE, file.toString(), options).read(0, block -> kept.addAll(block.kept()));
    assertThat(kept).containsExactly(List.of("007", "1.50"), List.of("x, y", "NA"));
  }
}
