package dev.lariat.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HadoopStorageTest {
  /** The local disk under another scheme. A rename to "contested" finds a rival just done. */
  public static final class OtherFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("other:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (to.getName().equals("contested")) {
        create(new org.apache.hadoop.fs.Path(to, "rival")).close();
      }
      return super.rename(from, to);
    }
  }

  /** As an executor gets it. */
  private static Storage storage(String defaultFileSystem) {
    SparkLog.silence();
    Configuration configuration = new Configuration();
    configuration.set("fs.other.impl", OtherFileSystem.class.getName());
    configuration.set("fs.defaultFS", defaultFileSystem);
    return (Storage) Fragments.read(Fragments.of(new HadoopStorage(configuration)).iterator());
  }

  private final Storage storage = storage("file:///");

  @ParameterizedTest
  @ValueSource(strings = {"", "file:", "file://", "other:"})
  void filesAreWrittenListedAndReadFromAnyByte(String scheme, @TempDir Path folder)
      throws IOException {
    String root = scheme + folder;
    write(root + "/in/b.txt", "0123456789");
    write(root + "/in/a.csv", "x");
    assertThat(storage.list(root + "/in"))
        .map(Storage.Entry::name)
        .containsExactly("a.csv", "b.txt");
    assertThat(storage.glob(root + "/*/*.csv")).map(Storage.Entry::size).containsExactly(1L);
    assertThat(storage.glob(root + "/none")).isEmpty();
    assertThat(storage.status(root + "/none")).isEmpty();
    assertThat(read(storage.list(root + "/in").get(1).path(), 7)).isEqualTo("789");
    assertThat(read(root + "/in/b.txt", 20)).isEmpty();
    assertThatThrownBy(() -> read(root + "/none", 0)).isInstanceOf(NoSuchFileException.class);
    try (Stream<Path> written = Files.list(folder.resolve("in"))) {
      assertThat(written).hasSize(2);
    }
    storage.delete(root + "/in");
    storage.delete(root + "/in");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"file:", "other:"})
  void aRenameOntoAnExistingFolderChangesNothing(String scheme, @TempDir Path folder)
      throws IOException {
    String root = scheme + folder;
    write(root + "/new/model", "new");
    write(root + "/old/model", "old");
    assertThat(storage.rename(root + "/new", root + "/old")).isFalse();
    assertThat(storage.list(root + "/old")).hasSize(1);
    assertThat(storage.rename(root + "/new", root + "/free")).isTrue();
    assertThat(read(root + "/free/model", 0)).isEqualTo("new");
    assertThat(read(root + "/old/model", 0)).isEqualTo("old");
  }

  @Test
  void theLoserOfARaceIsNotLeftInsideTheWinner(@TempDir Path folder) throws IOException {
    String root = "other:" + folder;
    write(root + "/mine/model", "mine");
    assertThat(storage.rename(root + "/mine", root + "/contested")).isFalse();
    assertThat(storage.list(root + "/contested")).map(Storage.Entry::name).containsExactly("rival");
    assertThat(read(root + "/mine/model", 0)).isEqualTo("mine");
  }

  @Test
  void localEntriesKeepTheirSchemeWhenTheDefaultIsElsewhere(@TempDir Path folder)
      throws IOException {
    write(folder + "/a", "a");
    Storage elsewhere = storage("other:///");
    assertThat(elsewhere.list("file://" + folder).get(0).path()).isEqualTo("file:" + folder + "/a");
    assertThat(elsewhere.glob(folder + "/*").get(0).path()).startsWith("other:");
  }

  @Test
  void anUnknownSchemeIsNamed() {
    assertThatThrownBy(() -> storage.status("nonesuch:///data"))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("nonesuch");
  }

  private void write(String path, String text) throws IOException {
    try (OutputStream out = storage.create(path)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  private String read(String path, long offset) throws IOException {
    try (InputStream in = storage.open(path, offset)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
