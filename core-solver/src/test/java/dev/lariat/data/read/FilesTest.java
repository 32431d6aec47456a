package dev.lariat.data.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.github.luben.zstd.ZstdOutputStream;
import dev.lariat.base.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class FilesTest {
  @TempDir Path folder;

  private Read read(byte[] bytes) {
    return Read.of(Read.write(folder.resolve("in"), bytes), InputOptions.builder());
  }

  private static byte[] pack(String kind, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (kind) {
          case "gzip" -> new GZIPOutputStream(bytes);
          case "bzip2" -> new BZip2CompressorOutputStream(bytes, 1);
          case "deflate" -> new DeflaterOutputStream(bytes);
          case "xz" -> new XZOutputStream(bytes, new LZMA2Options(0));
          default -> new ZstdOutputStream(bytes);
        }) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "bzip2", "xz", "zstd", "deflate"})
  void anArchiveIsReadWholeOrRefused(String kind) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(pack(kind, "1 1:2\n"));
    int firstStream = joined.size();
    joined.write(pack(kind, "3 1:4\n"));
    assertThat(read(joined.toByteArray()).rows()).containsExactly("1 1:2", "3 1:4");
    for (int length = 10; length < joined.size(); length++) {
      byte[] cut = Arrays.copyOf(joined.toByteArray(), length);
      if (length != firstStream) {
        assertThatThrownBy(() -> read(cut), "cut at %s", length)
            .isInstanceOf(BadInputException.class)
            .hasMessageContaining(kind + " archive is truncated or damaged");
      }
    }
  }

  @Test
  void gzipMayBePaddedWithZerosButWithNothingElse() throws IOException {
    byte[] padded = Arrays.copyOf(pack("gzip", "1 1:2\n"), 100_000);
    assertThat(read(padded).rows()).containsExactly("1 1:2");
    padded[90_000] = 7;
    assertThatThrownBy(() -> read(padded)).hasMessageContaining("damaged");
  }

  @Test
  void zstdMayHaveALongWindowUpToTheLimit() {
    // A frame of one raw block; its sixth byte gives the window, here 2 GiB (RFC 8878, 3.1.1.1).
    byte[] frame = HexFormat.of().parseHex("28b52ffd00a8" + "310000" + "3120313a320a");
    assertThat(read(frame).rows()).containsExactly("1 1:2");
    frame[5] = (byte) 0xB0;
    assertThatThrownBy(() -> read(frame)).hasMessageContaining("limit of 2 GiB");
  }

  @Test
  void textMayBeginLikeDeflate() {
    assertThat(read("x^2,label\n1,2\n".getBytes(UTF_8)).rows()).containsExactly("2 x^2:1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "x-UTF-16LE-BOM",
        "UTF-16LE",
        "UTF-16BE",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void encodingsAreFoundFromTheBytes(String encoding) {
    Charset charset = Charset.forName(encoding);
    assertThat(read("süß 1:2\r\nœ€ 1:3\r\n".getBytes(charset)).rows())
        .containsExactly("süß 1:2", "œ€ 1:3");
    assertThat(read("größe;label\r\n1,5;2\r\n".getBytes(charset)).rows())
        .containsExactly("2 größe:1.5");
  }

  @Test
  void aStrayByteOfWindowsLeavesTheRestOfAWordUtf8() {
    byte[] bytes = "gr?ße 1:2\n".getBytes(UTF_8);
    bytes[2] = (byte) 0xF6;
    assertThat(read(bytes).rows()).containsExactly("größe 1:2");
  }

  @Test
  void anotherCodePageCanBeNamed() {
    Path file =
        Read.write(folder.resolve("in"), "рост,вес\n1,2\n".getBytes(Charset.forName("cp1251")));
    assertThat(Read.of(file, InputOptions.builder().label("ВЕС").encoding("cp1251")).rows())
        .containsExactly("2 рост:1");
  }

  static Stream<Arguments> foreignFiles() {
    return Stream.of(
        arguments("", "the file is empty"),
        arguments("PK\3\4....[Content_Types].xml", "a spreadsheet workbook"),
        arguments("PK\3\4....data.csv", "a zip archive"),
        arguments("\320\317\021\340\241\261", "a spreadsheet workbook"),
        arguments("\211PNG\r\n\032\n\0\0\0\rIHDR", "a binary file"),
        arguments("<!DOCTYPE html>\n<html>", "a web page"),
        arguments("{\"a\": 1}\n", "JSON"));
  }

  @ParameterizedTest
  @MethodSource("foreignFiles")
  void foreignFilesAreToldApart(String content, String cause) {
    assertThatThrownBy(() -> read(content.getBytes(Charset.forName("ISO-8859-1"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void foldersAndGlobsSkipHiddenAndEmptyFiles() {
    Read.write(folder.resolve("_SUCCESS"), "junk");
    Read.write(folder.resolve(".part-0.crc"), "junk");
    Read.write(folder.resolve("_temporary/part-9"), "junk");
    Read.write(folder.resolve("part-2"), "");
    assertThatThrownBy(() -> Read.of(folder, InputOptions.builder()))
        .hasMessageContaining("the folder holds no data");
    Read.write(folder.resolve("part-1"), "2 1:1");
    Read.write(folder.resolve("part-0"), "1 1:1");
    assertThat(Read.of(folder, InputOptions.builder()).rows()).containsExactly("1 1:1", "2 1:1");
    assertThat(Read.of(folder.resolve("*-{1,2}"), InputOptions.builder()).rows())
        .containsExactly("2 1:1");
    Read.write(folder.resolve("part-3"), "a,b\n1,2\n");
    assertThatThrownBy(() -> Read.of(folder, InputOptions.builder()))
        .hasMessageContainingAll("part-3", "reads as csv");
  }

  @Test
  void aBrokenLinkInAFolderIsNotPassedOver() throws IOException {
    Read.write(folder.resolve("part-0"), "1 1:1");
    Files.createSymbolicLink(folder.resolve("part-1"), folder.resolve("gone"));
    assertThatThrownBy(() -> Read.of(folder, InputOptions.builder()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("part-1");
  }

  @Test
  void aFileThatChangesAfterOpeningIsRefused() throws IOException {
    RowSource source = read("1 1:1\n2 1:2\n".getBytes(UTF_8)).source();
    Read.write(folder.resolve("in"), "1 1:1\n");
    assertThatThrownBy(() -> source.read(0, block -> {})).hasMessageContaining("was changed");
    Files.delete(folder.resolve("in"));
    assertThatThrownBy(() -> source.read(0, block -> {})).hasMessageContaining("was changed");
  }

  @Test
  void aFileThatIsCutWhileItIsReadIsRefused() {
    RowSource source = read("1 1:1\n".repeat(200_000).getBytes(UTF_8)).source();
    assertThatThrownBy(() -> source.read(0, block -> Read.write(folder.resolve("in"), "1 1:1\n")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut short");
  }
}
