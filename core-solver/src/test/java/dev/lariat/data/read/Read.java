package dev.lariat.data.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Split;
import dev.lariat.engine.ThreadEngine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** A whole input, with each row spelled as {@code label feature:value ...}. */
record Read(RowSource source, RowLabels labels, List<String> rows) {
  static final ThreadEngine ENGINE = new ThreadEngine(2);

  static Path write(Path file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(Objects.requireNonNull(file.getParent()));
      return Files.write(file, bytes);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static Read of(Path path, InputOptions.Builder options) {
    return of(path, options, Split.BYTES);
  }

  static Read of(Path path, InputOptions.Builder options, long splitBytes) {
    return Input.open(ENGINE, path.toString(), options.build(), splitBytes)
        .readWith(ENGINE, source -> of(source, options));
  }

  List<String> notes() {
    return remarks(false);
  }

  List<String> warnings() {
    return remarks(true);
  }

  private List<String> remarks(boolean warnings) {
    return Stream.concat(source.remarks().stream(), labels.remarks().stream())
        .filter(remark -> remark.warning() == warnings)
        .map(Remark::text)
        .toList();
  }

  private static Read of(RowSource source, InputOptions.Builder options) {
    List<RowBlock> blocks = new ArrayList<>();
    for (int split = 0; split < source.splits(); split++) {
      source.read(split, block -> blocks.add(block.copy()));
    }
    RowLabels labels =
        SideFiles.attach(
            ENGINE.storage(),
            RowLabels.concat(blocks.stream().map(RowBlock::labels).toList()),
            options.build());
    FeatureNames names = source.names();
    List<String> rows = new ArrayList<>();
    for (RowBlock block : blocks) {
      for (int row = 0; row < block.rows(); row++) {
        double label = labels.number(rows.size());
        StringJoiner words = new StringJoiner(" ");
        words.add(Double.isNaN(label) ? labels.spelling(rows.size()) : Numbers.spell(label));
        for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
          long id = block.ids()[at];
          String name = Objects.requireNonNullElse(names.name(id), Long.toString(id));
          words.add(name + ":" + Numbers.spell(block.values()[at]));
        }
        rows.add(words.toString().strip());
      }
    }
    return new Read(source, labels, rows);
  }
}
