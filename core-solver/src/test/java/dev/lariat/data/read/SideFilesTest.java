package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SideFilesTest {
  private static final FeatureNames NAMES =
      FeatureNames.of(
          List.of(
              new Column("Age", Column.Kind.NUMBER, 1, List.of()),
              new Column("bmi", Column.Kind.NUMBER, 2, List.of()),
              new Column("town", Column.Kind.CATEGORY, 3, List.of("x", "y"))));

  @TempDir Path folder;

  private final SideFiles side =
      new SideFiles(
          Read.ENGINE.storage(), NAMES, null, SideFilesTest::upToNine, InputOptions.DEFAULT);

  private static long[] upToNine(long[] ids) {
    return Arrays.stream(ids).filter(id -> id <= 9).toArray();
  }

  private String file(String text) {
    return Read.write(folder.resolve("side.csv"), text).toString();
  }

  private RowLabels weighted(String text) {
    InputOptions options = InputOptions.builder().weights(file(text)).build();
    return SideFiles.attach(Read.ENGINE.storage(), RowLabels.of(new double[3]), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "feature,factor\n1,0.5\n2,0\n",
        "2,0\n1,0.5",
        "age\t0.5\nBMI\t0\n",
        "\uFEFFMy factors\r\n\r\nFeature;Factor\r\nage;0,5\r\n;\r\n\"2\";0\r\n",
        "factor,feature\n0.5,1\n0,2\n",
        "var penalty\n1 0.5\n2 0\n",
        "\"\",\"feature\",\"factor\"\n\"1\",\"age\",0.5\n\"2\",\"bmi\",0\n",
        "\"feature\" \"factor\"\n\"1\" \"age\" 0.5\n\"2\" \"bmi\" 0\n",
        "feature,note,factor,\n1,a,0.5,\n2,b,0,\n"
      })
  void featuresGoByIndexOrNameInAnyDialect(String text) {
    FeatureValues factors = side.factors(file(text));
    assertThat(List.of(factors.get(1), factors.get(2), factors.get(3)))
        .containsExactly(0.5, 0.0, 1.0);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("feature,factor\n1,1\nheight,1\n", "line 3: the feature \"height\" is unknown"),
        arguments("height,1\nage,1\n", "line 1: the feature \"height\" is unknown"),
        arguments("1,1\n10,1\n", "line 2: the feature \"10\" does not occur"),
        arguments("1,1\nage,2\n", "line 2: the feature \"age\" is listed twice"),
        arguments("1,-1\n", "line 1: the factor \"-1\" must be 0 or more"),
        arguments("age,one\nbmi,2\n", "line 1: the factor \"one\" is not a number"),
        arguments("age\nbmi,2\n3,2\n", "line 1: the row has 1 cell"),
        arguments("1,0,5\n2,1,5\n", "line 1: the row has 3 cells"),
        arguments("1\n2\n", "two columns"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultsNameTheirLine(String text, String cause) {
    assertThatThrownBy(() -> side.factors(file(text)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aCategoryStandsForAllItsLevels() {
    FeatureGroups groups = side.groups(file("feature,group\ntown,place\nage,Body\nbmi,body\n"));
    assertThat(IntStream.rangeClosed(1, 5).map(groups::groupOf)).containsExactly(0, 0, 1, 1, -1);
  }

  @Test
  void boundsAreOneNumberOrAFile() {
    assertThat(side.lower("-1.5").get(7)).isEqualTo(-1.5);
    FeatureValues upper = side.upper(file("town=y,2\nage,Inf\n"));
    assertThat(upper.get(4)).isEqualTo(2);
    assertThat(upper.get(3)).isEqualTo(Double.POSITIVE_INFINITY);
    assertThatThrownBy(() -> side.lower("inf")).isInstanceOf(WrongCallException.class);
  }

  @Test
  void setsMayOverlapAndEachNeedsAProbability() {
    Map<String, long[]> sets = side.sets(file("feature,set\n2,b\n1,b\n2,a\n"));
    assertThat(sets.keySet()).containsExactly("b", "a");
    assertThat(sets.values()).containsExactly(new long[] {1, 2}, new long[] {2});
    assertThat(side.setProbabilities(file("set,probability\na,0.25\nb,0.75\n"), List.of("b", "a")))
        .containsExactly(0.75, 0.25);
    assertThatThrownBy(() -> side.setProbabilities(file("a,1\n"), List.of("b", "a")))
        .hasMessageContaining("\"b\" has no probability");
  }

  @Test
  void aNamesFileGivesOnlyTheWantedNamesAndServesOtherSideFiles() {
    String names =
        Read.write(folder.resolve("names.csv"), "feature,name\n5,of the\n6,\"a,b\"\n7,name\n")
            .toString();
    FeatureNames found =
        SideFiles.names(Read.ENGINE.storage(), names, new long[] {6, 7}, InputOptions.DEFAULT);
    assertThat(Arrays.asList(found.name(5), found.name(6), found.name(7)))
        .containsExactly(null, "a,b", "name");
    FeatureNames byName =
        SideFiles.named(Read.ENGINE.storage(), names, List.of("a,b", "gone"), InputOptions.DEFAULT);
    assertThat(byName.id("a,b")).hasValue(6);
    assertThat(byName.name(5)).isNull();
    SideFiles named =
        new SideFiles(
            Read.ENGINE.storage(),
            FeatureNames.NONE,
            names,
            SideFilesTest::upToNine,
            InputOptions.DEFAULT);
    assertThat(named.factors(file("feature,factor\nOf the,3\n")).get(5)).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5\n2\n0\n",
        "1,5\n2\n0\n",
        "1,5\r\n2,0\r\n\r\n0,0",
        "w\n1,5\n2,0\n0,0\n",
        "My weights, as of May\n\nweight\n1.5\n2\n0\n",
        "\"1,5\"\n\"2\"\n\"0\"\n",
        "weight;\n1,5;\n2;\n0;\n",
        "1.5,\n2,\n0,\n",
        "\"\",\"x\"\n\"1\",1.5\n\"2\",2\n\"3\",0\n",
        ",0\n0,1.5\n1,2\n2,0\n",
        "id,weight\n1,1.5\n2,2\n3,0\n",
        "%%MatrixMarket matrix array real general\n3 1\n1.5\n2\n0\n"
      })
  void weightsAreReadInAnyDialect(String text) {
    assertThat(weighted(text).weights()).containsExactly(1.5, 2, 0);
  }

  @Test
  void rowNumbersBeforeWeightsAreNotTakenForWholeParts() {
    assertThatThrownBy(() -> weighted("1,7\n2,4\n3,9\n")).hasMessageContaining("row numbers");
  }

  @Test
  void weightsMustBeAsManyAsTheRowsAndNotNegative() {
    assertThatThrownBy(() -> weighted("1\n2\n"))
        .hasMessageContaining("2 weights, but the data has 3 rows");
    assertThatThrownBy(() -> weighted("1\n2\n3\n4\n")).hasMessageContaining("4 weights");
    assertThatThrownBy(() -> weighted("1\n-2\n3\n"))
        .hasMessageContaining("line 2: the weight \"-2\" is negative");
    assertThatThrownBy(() -> weighted("1\nx\n3\n"))
        .hasMessageContaining("line 2: the weight \"x\" is not a number");
    assertThatThrownBy(() -> weighted("0\n0\n0\n").regression(new SquaredLoss()))
        .hasMessageContaining("every weight is 0");
  }
}
