package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Any bytes give sound rows or one of Lariat's own errors, in a message fit for a terminal. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTest {
  private static final int RUNS = Integer.getInteger("lariat.fuzz", 200);
  private static final List<String> PIECES =
      List.of(
          "\n",
          "\r",
          ",",
          ";",
          "\t",
          " ",
          "\"",
          ":",
          "#",
          "%",
          "-",
          ".",
          "e",
          "0",
          "1",
          "y",
          "NA",
          "\0",
          "\033",
          "\032",
          "\357\273\277",
          "\377\376",
          "\037\213",
          "\344",
          "1e999",
          "99999999999999999999",
          "feature",
          ",,,");

  @TempDir Path folder;

  @Test
  void libsvm() {
    fuzz(
        "1 qid:1 1:0.5 7:-3e2 # c\n-1 2:1 1:4\nyes 3:1\n",
        file -> rows(file, InputOptions.builder()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Title\na;c;y\n1,5;\"p\nq\";2\nNA;r;3\n",
        ",a,c,y\n1,2.5,p,1\n2,3,q,0\n",
        "1 2 3\n4 5 6\n"
      })
  void tables(String sound) {
    fuzz(
        sound,
        file ->
            rows(
                file,
                InputOptions.builder()
                    .label(sound.contains("y") ? "y" : "1")
                    .missing("drop")
                    .categorical(List.of(sound.contains("c") ? "c" : "2"))));
  }

  @Test
  void tablesToBeScored() {
    List<Column> columns =
        List.of(
            new Column("a", Column.Kind.NUMBER, 1, List.of()),
            new Column("c", Column.Kind.CATEGORY, 2, List.of("p")));
    fuzz(
        "c,a\np,1\nq,2\n",
        file -> rows(file, InputOptions.builder().model(columns, new long[] {1, 2})));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "coordinate real symmetric\n2 2 2\n1 1 3\n2 1 4\n",
        "array real general\n2 2\n1\n2\n3\n4\n"
      })
  void matrixMarket(String sound) {
    String labels = Read.write(folder.resolve("b"), "1\n2\n").toString();
    fuzz(
        "%%MatrixMarket matrix " + sound, file -> rows(file, InputOptions.builder().label(labels)));
  }

  @Test
  void sideFiles() {
    SideFiles side =
        new SideFiles(
            Read.ENGINE.storage(), FeatureNames.NONE, null, ids -> ids, InputOptions.DEFAULT);
    fuzz("feature,factor\n1,0.5\n2,3\n", file -> side.factors(file.toString()));
    fuzz("1;a\n2;b\n", file -> side.groups(file.toString()));
    for (String sound :
        List.of(
            "w\n1,5\n2\n",
            ",x\n0,1\n1,2\n",
            "%%MatrixMarket matrix array real general\n2 1\n1\n2\n")) {
      fuzz(
          sound,
          file ->
              SideFiles.attach(
                  Read.ENGINE.storage(),
                  RowLabels.of(new double[2]),
                  InputOptions.builder().weights(file.toString()).build()));
    }
  }

  private static void rows(Path file, InputOptions.Builder options) {
    Read whole = Read.of(file, options);
    whole.source().read(0, FuzzTest::assertSound);
    List<String> split;
    try {
      split = Read.of(file, options, 9).rows();
    } catch (BadInputException refusal) {
      throw new AssertionError("only the split file is refused", refusal);
    }
    assertThat(split).isEqualTo(whole.rows());
  }

  private static void assertSound(RowBlock block) {
    for (int row = 0; row < block.rows(); row++) {
      long previous = -1;
      for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
        assertThat(block.ids()[at]).isGreaterThan(previous);
        assertThat(block.values()[at]).isBetween(-1e100, 1e100);
        previous = block.ids()[at];
      }
    }
  }

  private void fuzz(String sound, Consumer<Path> reader) {
    Random random = new Random(sound.hashCode());
    int refused = 0;
    for (int run = 0; run < RUNS; run++) {
      StringBuilder text = new StringBuilder(sound);
      for (int edits = random.nextInt(run % 10 == 0 ? 30 : 5); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        String piece =
            random.nextInt(8) == 0
                ? String.valueOf((char) random.nextInt(256))
                : PIECES.get(random.nextInt(PIECES.size()));
        text.replace(
            at, at + random.nextInt(run % 7 == 0 ? 40 : 3), random.nextInt(4) == 0 ? "" : piece);
      }
      try {
        reader.accept(
            Read.write(
                folder.resolve("in"), text.toString().getBytes(Charset.forName("ISO-8859-1"))));
      } catch (BadInputException | WrongCallException refusal) {
        // A refusal may have several lines, but none begins with text of the file.
        assertThat(
                String.valueOf(refusal.getMessage())
                    .replaceAll(
                        "\n(\\S*junit|To go on|For the rest|Values are|If \"|Change the)", ""))
            .doesNotContainPattern("\\p{Cc}");
        refused++;
      } catch (RuntimeException | AssertionError other) {
        throw new AssertionError(
            "on " + text.toString().replace("\n", "\\n").replace("\r", "\\r") + ": " + other,
            other);
      }
    }
    assertThat(refused).isStrictlyBetween(0, RUNS);
  }
}
