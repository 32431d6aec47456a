package dev.lariat.data.read;

import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Dialect;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to read an input. What is null is found from the content.
 *
 * @param label a table's column, or for Matrix Market the file of the right-hand side
 * @param weights a column's name, or a file, which {@link SideFiles#attach} reads
 * @param offsets like the weights
 * @param separator a table's separator; a space stands for any run of spaces and tabs
 * @param decimal the decimal mark; stating it allows the other mark between thousands
 * @param quote a table's quote, or {@link Dialect#NO_QUOTE}
 * @param exactLevels whether levels and classes stay apart unless they are spelled alike
 * @param missingValues the words that mean "missing", in place of the usual ones
 * @param keep the columns whose text comes with each {@link RowBlock}
 * @param everyRow whether a row of empty cells counts, so that each prediction keeps its place
 * @param purpose present where a refusal may also advise on the fit
 * @param model present when rows are read to be scored, which needs no label
 */
public record InputOptions(
    @Nullable Format format,
    @Nullable String label,
    List<String> ignore,
    List<String> categorical,
    Missing missing,
    @Nullable String weights,
    @Nullable String offsets,
    @Nullable Character separator,
    @Nullable Character decimal,
    @Nullable Boolean header,
    @Nullable String encoding,
    @Nullable Character quote,
    @Nullable Character escape,
    boolean exactLevels,
    @Nullable List<String> missingValues,
    List<String> keep,
    boolean everyRow,
    @Nullable Purpose purpose,
    @Nullable Model model)
    implements Serializable {
  public static final InputOptions DEFAULT = builder().build();

  /** What to do with an empty cell or NA. */
  public enum Missing {
    FAIL,
    DROP,
    ZERO,
    MEAN
  }

  /** What the user has settled of the fit, so that a refusal need not advise on it. */
  public record Purpose(boolean lossGiven, boolean standardizes) implements Serializable {}

  /**
   * What scoring needs to know of a model.
   *
   * @param columns {@link FeatureNames#columns} of the training data; empty if that was no table
   * @param usedIds the features with a non-zero coefficient, ascending; only their columns must be
   *     there
   */
  public record Model(List<Column> columns, long[] usedIds) implements Serializable {}

  /** Labels to be scored keep their spelling, and are then matched with the model's classes. */
  boolean exactClasses() {
    return exactLevels || model != null;
  }

  /** The columns of the table that a model was fitted on; empty unless rows are to be scored. */
  List<Column> trained() {
    return model == null ? List.of() : model.columns();
  }

  /** The words by which the options name columns. */
  List<String> namedColumns() {
    List<String> words = new ArrayList<>(categorical);
    words.addAll(keep);
    words.addAll(ignore);
    Stream.of(label, weights, offsets).filter(Objects::nonNull).forEach(words::add);
    return words;
  }

  /** A builder that starts from these options. */
  public Builder toBuilder() {
    Builder copy = new Builder();
    copy.format = format;
    copy.label = label;
    copy.ignore = ignore;
    copy.categorical = categorical;
    copy.missing = missing;
    copy.weights = weights;
    copy.offsets = offsets;
    copy.separator = separator;
    copy.decimal = decimal;
    copy.header = header;
    copy.encoding = encoding;
    copy.quote = quote;
    copy.escape = escape;
    copy.exactLevels = exactLevels;
    copy.missingValues = missingValues;
    copy.keep = keep;
    copy.everyRow = everyRow;
    copy.purpose = purpose;
    copy.model = model;
    return copy;
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Takes the options as the command line spells them; null leaves the default. */
  public static final class Builder {
    private @Nullable Format format;
    private @Nullable String label;
    private List<String> ignore = List.of();
    private List<String> categorical = List.of();
    private Missing missing = Missing.FAIL;
    private @Nullable String weights;
    private @Nullable String offsets;
    private @Nullable Character separator;
    private @Nullable Character decimal;
    private @Nullable Boolean header;
    private @Nullable String encoding;
    private @Nullable Character quote;
    private @Nullable Character escape;
    private boolean exactLevels;
    private @Nullable List<String> missingValues;
    private List<String> keep = List.of();
    private boolean everyRow;
    private @Nullable Purpose purpose;
    private @Nullable Model model;

    private Builder() {}

    public Builder format(@Nullable String word) {
      format = word == null ? null : Format.of(word);
      return this;
    }

    public Builder label(@Nullable String columnOrFile) {
      label = columnOrFile;
      return this;
    }

    public Builder ignore(@Nullable List<String> columns) {
      ignore = columns == null ? List.of() : List.copyOf(columns);
      return this;
    }

    public Builder categorical(@Nullable List<String> columns) {
      categorical = columns == null ? List.of() : List.copyOf(columns);
      return this;
    }

    public Builder missing(@Nullable String word) {
      missing =
          switch (word == null ? "fail" : word.toLowerCase(Locale.ROOT)) {
            case "fail" -> Missing.FAIL;
            case "drop" -> Missing.DROP;
            case "zero" -> Missing.ZERO;
            case "mean" -> Missing.MEAN;
            default -> throw wrong("--missing is fail, drop, zero or mean", word);
          };
      return this;
    }

    public Builder weights(@Nullable String columnOrFile) {
      weights = columnOrFile;
      return this;
    }

    public Builder offsets(@Nullable String columnOrFile) {
      offsets = columnOrFile;
      return this;
    }

    public Builder separator(@Nullable String word) {
      if (word != null) {
        separator =
            switch (word.toLowerCase(Locale.ROOT)) {
              case "comma", "," -> ',';
              case "semicolon", ";" -> ';';
              case "tab", "\t", "\\t" -> '\t';
              case "space", "spaces", " " -> ' ';
              case "pipe", "|" -> '|';
              default -> throw wrong("--separator is comma, semicolon, tab, space or pipe", word);
            };
      }
      return this;
    }

    public Builder decimal(@Nullable String word) {
      if (word != null) {
        decimal =
            switch (word.toLowerCase(Locale.ROOT)) {
              case "point", "." -> '.';
              case "comma", "," -> ',';
              default -> throw wrong("--decimal is point or comma", word);
            };
      }
      return this;
    }

    public Builder header(@Nullable String word) {
      if (word != null) {
        header =
            switch (word.toLowerCase(Locale.ROOT)) {
              case "yes", "true" -> true;
              case "no", "false" -> false;
              default -> throw wrong("--header is yes or no", word);
            };
      }
      return this;
    }

    public Builder encoding(@Nullable String name) {
      try {
        encoding = name == null ? null : Charset.forName(name).name();
      } catch (IllegalArgumentException unknown) {
        throw wrong("--encoding is a name such as UTF-8, windows-1251 or Shift_JIS", name);
      }
      return this;
    }

    public Builder quote(@Nullable String word) {
      if (word != null) {
        quote = word.equalsIgnoreCase("none") ? Dialect.NO_QUOTE : mark("--quote is none or", word);
      }
      return this;
    }

    public Builder escape(@Nullable String word) {
      if (word != null) {
        escape = word.equalsIgnoreCase("backslash") ? '\\' : mark("--escape is", word);
      }
      return this;
    }

    public Builder exactLevels(boolean exact) {
      exactLevels = exact;
      return this;
    }

    public Builder missingValues(@Nullable List<String> words) {
      missingValues = words == null ? null : words.stream().map(Words::trim).toList();
      return this;
    }

    public Builder keep(@Nullable List<String> columns) {
      keep = columns == null ? List.of() : List.copyOf(columns);
      return this;
    }

    public Builder everyRow() {
      everyRow = true;
      return this;
    }

    public Builder purpose(boolean lossGiven, boolean standardizes) {
      purpose = new Purpose(lossGiven, standardizes);
      return this;
    }

    /** Reads rows to be scored by a model; see {@link Model}. */
    public Builder model(List<Column> columns, long[] usedIds) {
      model = new Model(List.copyOf(columns), usedIds);
      return this;
    }

    public InputOptions build() {
      return new InputOptions(
          format,
          label,
          ignore,
          categorical,
          missing,
          weights,
          offsets,
          separator,
          decimal,
          header,
          encoding,
          quote,
          escape,
          exactLevels,
          missingValues,
          keep,
          everyRow,
          purpose,
          model);
    }

    private static char mark(String rule, String word) {
      if (!word.matches("[\\p{Punct}&&[^,;|.+-]]")) {
        throw wrong(rule + " one mark such as \", ' or \\", word);
      }
      return word.charAt(0);
    }

    private static WrongCallException wrong(String rule, @Nullable String word) {
      return new WrongCallException(rule + ", not " + Words.quote(String.valueOf(word)));
    }
  }
}
