package dev.lariat.data.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.ResourceException;
import dev.lariat.base.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchTest {
  @Test
  void aTaskThatDoesNotSeeTheDriversFolderWritesNothing(@TempDir Path temp) throws IOException {
    try (Scratch scratch = new Scratch(new LocalStorage(), temp + "/lariat-")) {
      Scratch.Folder folder = scratch.sharedFolder();
      assertThat(folder.newFile("run-")).startsWith(scratch.path() + "/run-");
      // As on another machine's disk.
      Files.delete(Path.of(scratch.path()));
      assertThatThrownBy(() -> folder.newFile("run-")).isInstanceOf(ResourceException.class);
      assertThat(temp).isEmptyDirectory();
    }
  }
}
