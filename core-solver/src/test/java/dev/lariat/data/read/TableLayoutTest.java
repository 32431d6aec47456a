package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.data.read.text.InputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableLayoutTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "t/_delta_log/0.json t/a, t, --source delta",
    "t/_delta_log/0.json t/a, t/*, --source delta",
    "t/_delta_log/0.json t/a.parquet, t/*.parquet, --source delta",
    "t/_delta_log/0.json t/x=1/y=2/a, t/x=1/y=2/, --source delta",
    "t/_delta_log/0.json t/x=1/a, t/*/a*, --source delta",
    "all/t/_delta_log/0.json all/t/a, all, --source delta",
    "data/_delta_log/0.json data/x=1/a, data/x=1, --source delta",
    "t/metadata/v1.metadata.json t/data/a, t, --source iceberg",
    "t/metadata/v1.metadata.json t/data/a, t/data, --source iceberg",
    "t/metadata/v1.metadata.json t/data/x=1/a, t/data/x=1, --source iceberg",
    "t/.hoodie/hoodie.properties t/a, t, --source hudi",
    "t/2025/01/.hoodie_partition_metadata t/2025/01/a, t/2025, --source hudi",
    "t/_spark_metadata/0 t/a, t, --source parquet"
  })
  void aFolderWithATablesLogIsRefusedWithTheWayToReadIt(String files, String input, String way)
      throws IOException {
    make(files);
    assertThatThrownBy(() -> InputFiles.find(new LocalStorage(), folder + "/" + input))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(way);
  }

  @ParameterizedTest
  @CsvSource({
    "t/metadata/notes.json t/data/a, t/data",
    "t/_delta_log/0.json t/export/a, t/export",
    "t/_delta_log/0.json t/a, t/a",
    "t/_SUCCESS t/x=1/a, t/x=1"
  })
  void otherFoldersAndANamedFileAreRead(String files, String input) throws IOException {
    make(files);
    assertThat(InputFiles.find(new LocalStorage(), folder + "/" + input)).hasSize(1);
  }

  private void make(String files) throws IOException {
    for (String name : files.split(" ", -1)) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), "1 1:1\n");
    }
  }
}
