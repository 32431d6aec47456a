package dev.lariat.data.read;

import dev.lariat.data.read.text.Numbers;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The binary form of {@link RowLabels}. It holds no path, so equal rows give equal bytes. */
final class StoredLabels {
  private static final int VERSION = 1;

  private StoredLabels() {}

  static void write(RowLabels rows, DataOutput out) throws IOException {
    out.writeInt(VERSION);
    Binary.writeDoubles(out, rows.labels);
    Binary.writeTexts(out, rows.spellings.words());
    out.writeInt(rows.spellings.numbers().size());
    for (Map.Entry<Double, String> number : rows.spellings.numbers().entrySet()) {
      out.writeDouble(number.getKey());
      Binary.writeText(out, number.getValue());
    }
    writeValues(out, rows.weights);
    writeValues(out, rows.offsets);
    Binary.writeLongs(out, rows.dropped);
  }

  static RowLabels read(DataInput in, String file) throws IOException {
    Binary.requireVersion(in, VERSION, "labels of " + file);
    double[] labels = Binary.readDoubles(in);
    List<String> words = Binary.readTexts(in);
    for (double label : labels) {
      Binary.require(
          Spellings.isWord(label)
              ? Spellings.wordIndex(label) < words.size()
              : Numbers.usable(label));
    }
    Map<Double, String> numbers = new TreeMap<>();
    for (int left = Binary.readLength(in); left > 0; left--) {
      numbers.put(in.readDouble(), Binary.readText(in));
    }
    return new RowLabels(
        labels,
        new Spellings(words, numbers, true, Map.of()),
        readValues(in, labels.length),
        readValues(in, labels.length),
        Binary.readLongs(in),
        new Origin(file, new Origin.Place(file, 0, false), null, null, null, null, Map.of()));
  }

  private static void writeValues(DataOutput out, @Nullable RowValues values) throws IOException {
    out.writeBoolean(values != null);
    if (values != null) {
      Binary.writeText(out, values.source());
      Binary.writeDoubles(out, values.values());
    }
  }

  private static @Nullable RowValues readValues(DataInput in, int rows) throws IOException {
    if (!in.readBoolean()) {
      return null;
    }
    RowValues values = new RowValues(Binary.readText(in), Binary.readDoubles(in));
    Binary.require(values.values().length == rows);
    return values;
  }
}
