package dev.lariat.data.synthetic;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecipeFileTest {
  @Test
  void aRecipeAmongOtherFilesIsBadInput(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("data"), "{\"lariatRecipe\": 1}");
    Files.writeString(folder.resolve("optimum.csv"), "feature,coefficient\n");
    for (String path : List.of(folder.toString(), folder + "/*")) {
      assertThatThrownBy(() -> RecipeFile.read(new LocalStorage(), path))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(path, "2 files", "give the recipe itself");
    }
  }
}
