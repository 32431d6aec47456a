package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** An opened input. Its splits follow from the files alone, and hold the rows in order. */
public interface RowSource extends Serializable {
  int splits();

  /**
   * Hands over one split's rows, in blocks that may be empty. A split may be read again; if its
   * file has changed since the input was opened, that is bad input.
   */
  void read(int split, Consumer<RowBlock> sink);

  FeatureNames names();

  /** The format and its dialect, in one line for the log. */
  String description();

  /** The names of the columns in {@link RowBlock#kept}. */
  default List<String> keptNames() {
    return List.of();
  }

  /** What was decided in opening the input. {@link RowLabels#remarks} adds what reading shows. */
  default List<Remark> remarks() {
    return List.of();
  }

  /**
   * Called when reading has failed, by a source that was opened on a guess from its first rows.
   * Looks at all rows, and then throws a fuller refusal, or gives a source that may do better.
   */
  default Optional<RowSource> reconsider(Engine engine) {
    return Optional.empty();
  }

  /** Applies a function that reads the rows, and once more if the source reconsiders a failure. */
  default <T> T readWith(Engine engine, Function<RowSource, T> reader) {
    try {
      return reader.apply(this);
    } catch (BadInputException failure) {
      if (!isInRow(failure)) {
        throw failure;
      }
      return reader.apply(reconsider(engine).orElseThrow(() -> failure));
    }
  }

  /** Only a fault in a row can come from a wrong guess, and one past a limit never does. */
  static boolean isInRow(BadInputException failure) {
    return String.valueOf(failure.getMessage())
        .matches("(?s)(?!.* the limit).*, (line|row) \\d+: .*");
  }

  List<Storage.Entry> files();

  /** The size of the files as they are stored. */
  default long bytes() {
    return files().stream().mapToLong(Storage.Entry::size).sum();
  }

  /** About how many bytes one split holds once it is decompressed; for planning memory. */
  long plainBytes(int split);
}
