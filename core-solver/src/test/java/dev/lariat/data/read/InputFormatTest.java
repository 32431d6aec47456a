package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputFormatTest {
  @Test
  void aFirstFileThatTellsNothingLeavesTheFormatToTheNext(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("a"), "# only a comment\n");
    assertThat(format(folder)).isEqualTo(Format.LIBSVM);
    Files.writeString(
        folder.resolve("b"), "%%MatrixMarket matrix coordinate real general\n1 1 0\n");
    assertThat(format(folder)).isEqualTo(Format.MATRIX_MARKET);
  }

  private static Format format(Path folder) {
    return Input.format(new LocalStorage(), folder.toString(), InputOptions.DEFAULT);
  }
}
