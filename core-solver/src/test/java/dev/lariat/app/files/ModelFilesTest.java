package dev.lariat.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.app.model.LinearModel;
import dev.lariat.base.BadInputException;
import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.CsvSpelling;
import dev.lariat.base.files.Json;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class ModelFilesTest {
  private static final Storage DISK = new LocalStorage();

  /** A cross-validation of y = 2x at x = 1 to 4, without an intercept: λmax is 15. */
  private static final Path KEPT = Path.of("src/test/resources/dev/lariat/app/files/cv-1");

  @TempDir Path root;

  @Test
  void theKeptFolderOfVersionOneIsStillRead() {
    SavedModel saved = SavedModel.open(DISK, KEPT.toString());
    assertThat(saved.kind()).isEqualTo(SavedModel.Kind.CV);
    assertThat(saved.path()).extracting(PathFile.Line::lambda).containsExactly(15.0, 1.5);
    assertThat(saved.crossValidation()).extracting(CvFile.Line::best).containsExactly(false, true);
    assertThat(saved.solution().converged()).isTrue();
    assertThat(LinearModel.read(saved).names()).containsExactly("=x");
    assertThat(LinearModel.read(saved).coefficients().values()[0]).isBetween(1.7999, 1.8001);
    assertThat(LinearModel.read(saved.modelAt(0)).coefficients().size()).isZero();
    List<Progress> trace = new ArrayList<>();
    saved.trace(trace::add);
    assertThat(trace).hasSize((int) saved.solution().rounds());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void anyNameAndAnyNumberComeBackUnchanged(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    String alphabet = "'=+-@\",;\n\r\t 1.eaß\033";
    String[] names = new String[2000];
    long[] ids = new long[names.length];
    double[] values = new double[names.length];
    List<CoefficientsFile.Line> written = new ArrayList<>();
    for (int k = 0; k < names.length; k++) {
      StringBuilder name = new StringBuilder();
      random
          .ints(random.nextInt(5), 0, alphabet.length())
          .forEach(c -> name.append(alphabet.charAt(c)));
      names[k] = name.toString();
      ids[k] = k;
      values[k] = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-1000, 1000));
      written.add(new CoefficientsFile.Line(k, names[k], values[k]));
    }
    try (CoefficientsFile file = new CoefficientsFile(DISK, root + "/c", id -> names[(int) id])) {
      file.write(new Coefficients(ids, values));
      double[] sizes = Arrays.stream(values).map(Math::abs).sorted().toArray();
      assertThat(file.largest()).hasSize(10);
      assertThat(Math.abs(file.largest().get(9).value())).isEqualTo(sizes[sizes.length - 10]);
    }
    List<CoefficientsFile.Line> read = new ArrayList<>();
    CoefficientsFile.read(DISK, root + "/c", read::add);
    assertThat(read).isEqualTo(written);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "=1+1|'=1+1",
        "@sum|'@sum",
        "-ing|'-ing",
        "+|'+",
        "-1|-1",
        "+1.5e3|+1.5e3",
        "'tis|'tis",
        "'=x|''=x",
        "a;=b|\"a;=b\""
      })
  void onlyWhatASpreadsheetWouldRunIsGuarded(String text, String cell) {
    assertThat(CsvSpelling.text(text)).isEqualTo(cell);
  }

  @Test
  void numbersAreTheShortestThatReadBack() {
    // Java 17's own Double.toString gives 1.9999999999999998E23.
    assertThat(CsvSpelling.number(Double.parseDouble("2e23"))).isEqualTo("2.0E23");
    assertThat(CsvSpelling.number(0.1 + 0.2)).isEqualTo("0.30000000000000004");
  }

  @Test
  void aGapThatDoesNotExistIsNull() throws IOException {
    Solution solution = new Solution(0, 1, 2, Double.NaN, 0, 3, 2, Solution.Ending.OUT_OF_TIME);
    Json.write(DISK, root + "/model.json", ModelFile.of("squared", solution));
    assertThat(Files.readString(root.resolve("model.json"))).contains("\"gap\": null");
    assertThat(SavedModel.open(DISK, root.toString()).solution()).isEqualTo(solution);
  }

  @Test
  void aNewerVersionIsRefusedByName() throws IOException {
    Files.writeString(root.resolve("model.json"), "{\"formatVersion\": 2}");
    assertThatThrownBy(() -> SavedModel.open(DISK, root.toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("model.json", "version 2", "newer Lariat");
  }

  @Test
  void coefficientsThatAreCutShortAnywhereAreRefused() throws IOException {
    Files.copy(KEPT.resolve("model.json"), root.resolve("model.json"));
    byte[] whole = Files.readAllBytes(KEPT.resolve("coefficients.csv"));
    for (int length = 0; length < whole.length; length++) {
      Files.write(root.resolve("coefficients.csv"), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> LinearModel.read(SavedModel.open(DISK, root.toString())))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("coefficients.csv", "damaged");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"model.json", "coefficients.csv", "trace.csv", "path.csv", "cv.csv"})
  void anyDamageGivesAModelOrABadInputError(String name) throws IOException {
    for (String file :
        List.of("model.json", "coefficients.csv", "trace.csv", "path.csv", "cv.csv")) {
      Files.copy(KEPT.resolve(file), root.resolve(file));
    }
    SplittableRandom random = new SplittableRandom(7);
    byte[] whole = Files.readAllBytes(KEPT.resolve(name));
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] bytes = whole.clone();
      for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
        bytes[random.nextInt(bytes.length)] =
            (byte) random.nextInt(random.nextBoolean() ? 64 : 256);
      }
      Files.write(root.resolve(name), bytes);
      try {
        SavedModel saved = SavedModel.open(DISK, root.toString());
        assertThat(saved.solution()).isNotNull();
        assertThat(LinearModel.read(saved).coefficients().size()).isLessThanOrEqualTo(9);
        assertThat(saved.path().size() + saved.crossValidation().size()).isLessThanOrEqualTo(4);
        saved.trace(round -> {});
      } catch (BadInputException refusal) {
        assertThat(refusal).hasMessageContaining(root.toString());
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
