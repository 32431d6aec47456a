package dev.lariat.data.read;

import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Words;
import java.util.Locale;

/** The kinds of input. */
public enum Format {
  LIBSVM,
  CSV,
  PARQUET,
  MATRIX_MARKET,
  PACKED,
  RECIPE;

  /** The word after {@code --format}. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static Format of(String word) {
    for (Format format : values()) {
      if (format.word().equalsIgnoreCase(word)) {
        return format;
      }
    }
    throw new WrongCallException(
        "--format is libsvm, csv, parquet, matrix-market, packed or recipe, not "
            + Words.quote(word));
  }
}
