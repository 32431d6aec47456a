package dev.lariat.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.data.read.FeatureNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class CoefficientWriterTest {
  private static final int PART = 600_000;

  @TempDir Path root;
  private final List<Integer> lookups = new ArrayList<>();

  @Test
  void aLargeModelIsWrittenInBatchesAndSmallOnesShareOneLookup() {
    try (OutputFolder folder = OutputFolder.claim(new LocalStorage(), root + "/m", false);
        CoefficientWriter writer = new CoefficientWriter(folder, this::lookUp)) {
      writer.add(
          "large/",
          sink -> {
            sink.accept(ones(0, PART));
            sink.accept(ones(PART, 2 * PART));
            assertThat(lookups).containsExactly(2 * PART);
            sink.accept(ones(2 * PART, 2 * PART + 1));
          });
      writer.add("small/", sink -> sink.accept(ones(0, 2)));
      writer.flush();
      assertThat(lookups).containsExactly(2 * PART, 3);

      List<String> names = new ArrayList<>();
      long lines =
          CoefficientsFile.read(
              folder.storage(),
              folder.file("large/coefficients.csv"),
              line -> {
                if (!line.name().isEmpty()) {
                  names.add(line.name());
                }
              });
      assertThat(lines).isEqualTo(2 * PART + 1);
      assertThat(names).containsExactly("f0", "f600000", "f1200000");
    }
  }

  private FeatureNames lookUp(long[] ids) {
    lookups.add(ids.length);
    TreeMap<Long, String> names = new TreeMap<>();
    Arrays.stream(ids).filter(id -> id % PART == 0).forEach(id -> names.put(id, "f" + id));
    return FeatureNames.of(names);
  }

  private static Coefficients ones(int from, int to) {
    double[] values = new double[to - from];
    Arrays.fill(values, 1);
    return new Coefficients(LongStream.range(from, to).toArray(), values);
  }
}
