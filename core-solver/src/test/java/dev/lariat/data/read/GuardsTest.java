package dev.lariat.data.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.Json;
import dev.lariat.base.storage.LocalStorage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Input past the stated limits is refused in a JVM with a heap of 48 MB. */
class GuardsTest {
  @TempDir Path folder;

  /** Reads each file of a folder, and prints the refusals. */
  static final class Reader {
    private Reader() {}

    public static void main(String[] files) {
      for (String file : files) {
        InputOptions.Builder options = InputOptions.builder();
        if (file.endsWith(".mtx")) {
          options.label(file.replace(".mtx", ".rhs"));
        } else if (file.contains("levels")) {
          options.categorical(List.of("id"));
        }
        try {
          if (file.endsWith(".json")) {
            Json.read(new LocalStorage(), file);
          } else {
            Read.of(Path.of(file), options);
          }
        } catch (BadInputException refusal) {
          System.out.println(refusal.getMessage());
        }
      }
    }
  }

  private String bomb(String name, String start, String piece, int mebibytes) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write(piece.repeat((1 << 20) / piece.length()).getBytes(UTF_8));
    }
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(archive)) {
      out.write(start.getBytes(UTF_8));
    }
    for (int k = 0; k < mebibytes; k++) {
      member.writeTo(archive);
    }
    return Read.write(folder.resolve(name), archive.toByteArray()).toString();
  }

  private String xzWithALargeDictionary() throws IOException {
    LZMA2Options options = new LZMA2Options(0);
    options.setDictSize(40 << 20);
    Path file = folder.resolve("dictionary");
    try (OutputStream out = new XZOutputStream(Files.newOutputStream(file), options)) {
      out.write("1 1:1\n".getBytes(UTF_8));
    }
    return file.toString();
  }

  private String matrix(String name, String matrix, String labels) {
    Read.write(folder.resolve(name + ".rhs"), labels);
    return Read.write(folder.resolve(name + ".mtx"), "%%MatrixMarket matrix " + matrix).toString();
  }

  @Test
  void hugeLinesCellsAndDeclaredSizesGetAClearRefusal() throws IOException, InterruptedException {
    StringBuilder levels = new StringBuilder("id,label\n");
    IntStream.range(0, 200_000).forEach(row -> levels.append(row).append(",1\n"));
    String sparseVector = "%%MatrixMarket matrix coordinate real general\n2000000000 1 0\n";
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx48m",
            "-cp",
            System.getProperty("java.class.path"),
            Reader.class.getName(),
            bomb("line", "1 1:1\n1", " 1:1", 2000),
            bomb("quote", "a,label\n1,2\n3,4\n\"", "5,6\n", 2000),
            bomb("cell", "a,label\n1,2\n3,", "7", 2),
            bomb("cells", "a,label\n1,2\n", "1,", 2),
            bomb("many", "a,label\n", "1,1\n", 4000),
            bomb("words", "a,label\n", "\"a\",1\n", 4000),
            bomb("blank", "a,label\n1,1\n", "\n", 1000),
            bomb("comments", "1 1:1\n", "#\n", 1000),
            bomb("header", "label", ",a", 2),
            xzWithALargeDictionary(),
            Read.write(folder.resolve("model.json"), "{\"a\":[" + "0.5,".repeat(3_000_000))
                .toString(),
            Read.write(folder.resolve("levels"), levels.toString()).toString(),
            matrix("rows", "coordinate real general\n2000000000 5 1\n1 1 1\n", "1\n"),
            matrix("entries", "array real general\n1 8000000000\n1\n", "1\n"),
            matrix("vector", "coordinate real general\n2000000000 5 0\n", sparseVector));
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(Files.readString(output))
        .contains(
            "line, line 2: the line is longer than",
            "quote, line 4: cell 1 is longer than the limit of 1 MiB; is its quote never closed?",
            "cell, line 3: cell 2 is longer than the limit of 1 MiB",
            "cells, line 3: the row has more than",
            "many: the input has more than",
            "words: the input has more than",
            "blank, line 20000003: the file has more blank lines and comments than the limit",
            "comments, line 20000002: the file has more blank lines and comments than the limit",
            "header, line 1: the row has more than",
            "dictionary: this is xz, and its dictionary of 48 MB is past the limit",
            "model.json: the file is damaged or too large: its JSON has more than",
            "levels: column \"id\" brings the categories to more levels than",
            "rows.rhs: the file has 1 labels, but the data has 2000000000 rows",
            "entries.mtx: the file is cut short",
            "vector.rhs: 2000000000 rows are more than this heap can hold");
    assertThat(process.exitValue()).isZero();
  }
}
