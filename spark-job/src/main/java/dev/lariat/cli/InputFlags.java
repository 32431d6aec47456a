package dev.lariat.cli;

import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.text.Suggestions;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** INPUT, and how to read it. */
final class InputFlags {
  private static final List<String> FORMATS =
      List.of("libsvm", "csv", "parquet", "matrix-market", "packed", "recipe");

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "INPUT",
      description = "A file, a folder, or a glob in quotes. It may be compressed.")
  String path = "";

  @Mixin TableFlags tables = new TableFlags();

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "libsvm, csv, parquet, matrix-market, packed or recipe (default: from the content).")
  @Nullable String format;

  @Option(
      names = "--label",
      paramLabel = "X",
      description =
          "A table's target column, by name or by position from 1. For Matrix Market, the file"
              + " of the right-hand side.")
  @Nullable String label;

  @Option(
      names = "--ignore",
      paramLabel = "A,B",
      split = ",",
      hideParamSyntax = true,
      description = "Columns to leave out.")
  @Nullable List<String> ignore;

  @Option(
      names = "--categorical",
      paramLabel = "A,B",
      split = ",",
      hideParamSyntax = true,
      description = "Columns of codes, to get one feature a level as columns of words do.")
  @Nullable List<String> categorical;

  @Option(
      names = "--missing",
      paramLabel = "RULE",
      description =
          "For empty cells and NA: fail (default), drop the row, zero, or the column's mean.")
  @Nullable String missing;

  @Option(
      names = "--missing-values",
      paramLabel = "A,B",
      split = ",",
      hideParamSyntax = true,
      description = "The words or numbers that mean missing, in place of NA, NULL, ? and the like.")
  @Nullable List<String> missingValues;

  @Option(
      names = "--exact-levels",
      description = "Keep levels and classes apart that differ in letter case or spacing.")
  boolean exactLevels;

  @Option(
      names = "--weights",
      paramLabel = "X",
      description = "The rows' weights: a column's name, or a file of one number a row.")
  @Nullable String weights;

  @Option(
      names = "--offsets",
      paramLabel = "X",
      description = "Added to the rows' scores: a column's name, or a file of one number a row.")
  @Nullable String offsets;

  @Option(
      names = "--separator",
      paramLabel = "S",
      description = "comma, semicolon, tab, space or pipe (default: from the content).")
  @Nullable String separator;

  @Option(
      names = "--quote",
      paramLabel = "CHAR|none",
      description = "What encloses a table's cells (default: from the content).")
  @Nullable String quote;

  @Option(
      names = "--escape",
      paramLabel = "CHAR",
      description = "What stands before a quote within quotes (default: from the content).")
  @Nullable String escape;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma (default: from the content).")
  @Nullable String decimal;

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      description = "Whether a table's first line names its columns (default: from the content).")
  @Nullable String header;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as UTF-8 or windows-1251 (default: from the content).")
  @Nullable String encoding;

  String path() {
    return tables.folder(path);
  }

  /** Every word that may be the path of a file to read. */
  @Nullable String[] paths() {
    return new String[] {path(), label, weights, offsets};
  }

  /** INPUT, and those of the other words that are surely paths and not the names of columns. */
  String[] files() {
    Stream<String> more =
        Stream.of(label, weights, offsets).filter(word -> word != null && word.contains("/"));
    return Stream.concat(Stream.of(path()), more).toArray(String[]::new);
  }

  /** Whether INPUT holds columns, as a store and a recipe do, and not rows. */
  boolean holdsColumns(Storage storage) {
    Format found = Input.format(storage, path(), options());
    return found == Format.PACKED || found == Format.RECIPE;
  }

  /** {@code --encoding} and {@code --decimal} are never idle, since side files follow them too. */
  void warnIdle(Console console, Storage storage) {
    if (Stream.of(separator, header, missing, missingValues, quote, escape)
        .allMatch(Objects::isNull)) {
      return;
    }
    Format found = Input.format(storage, path(), options());
    String reason = path() + " reads as " + found.word() + ", not as csv";
    if (found != Format.CSV) {
      console.warnIdle("--separator", separator, reason);
      console.warnIdle("--header", header, reason);
      console.warnIdle("--quote", quote, reason);
      console.warnIdle("--escape", escape, reason);
    }
    if (found != Format.CSV && found != Format.PARQUET) {
      console.warnIdle("--missing", missing, reason + " or parquet");
      console.warnIdle("--missing-values", missingValues, reason + " or parquet");
    }
  }

  JsonObject settings() {
    return new JsonObject()
        .put("input", path())
        .putAll(tables.settings())
        .putPresent("format", format)
        .putPresent("label", label)
        .putPresent("ignore", ignore)
        .putPresent("categorical", categorical)
        .putPresent("missing", missing)
        .putPresent("missingValues", missingValues)
        .putPresent("exactLevels", exactLevels ? true : null)
        .putPresent("quote", quote)
        .putPresent("escape", escape)
        .putPresent("weights", weights)
        .putPresent("offsets", offsets)
        .putPresent("separator", separator)
        .putPresent("decimal", decimal)
        .putPresent("header", header)
        .putPresent("encoding", encoding);
  }

  InputOptions options() {
    return builder().build();
  }

  InputOptions.Builder builder() {
    return InputOptions.builder()
        .format(format == null ? null : Suggestions.choose("--format", format, FORMATS))
        .label(label)
        .ignore(ignore)
        .categorical(categorical)
        .missing(
            missing == null
                ? null
                : Suggestions.choose("--missing", missing, List.of("fail", "drop", "zero", "mean")))
        .missingValues(missingValues)
        .exactLevels(exactLevels)
        .quote(quote)
        .escape(escape)
        .weights(weights)
        .offsets(offsets)
        .separator(separator)
        .decimal(decimal)
        .header(header)
        .encoding(encoding);
  }
}
