package dev.lariat.data.store;

import static dev.lariat.data.load.RandomRows.columns;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.synthetic.LassoRecipe;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartFileTest {
  private static final Storage DISK = new LocalStorage();

  @TempDir Path folder;

  @Test
  void fieldsOfEveryWidthReadBack() {
    SplittableRandom random = new SplittableRandom(1);
    for (int bits = 1; bits <= 64; bits++) {
      int shift = 64 - bits;
      long[] numbers = random.longs(37).map(number -> number >>> shift).toArray();
      int width = Bits.width(-1L >>> shift);
      ByteBuffer buffer = Bits.buffer(3 + Bits.bytes(37, width)).position(3);
      Bits.pack(numbers, 37, width, buffer);
      long[] read = new long[37];
      Bits.unpack(buffer, 3, 37, width, read);
      assertThat(read).isEqualTo(numbers);
    }
  }

  @ParameterizedTest
  @CsvSource({"ones, 0", "counts, 3", "decimals, 21", "floats, 32", "doubles, 64", "odd, 64"})
  void valuesKeepEveryBitInTheFewestBitsThatHoldThem(String kind, int width) {
    SplittableRandom random = new SplittableRandom(kind.hashCode());
    ColumnBlock block = block(random, kind);
    double[] values = IntStream.range(0, block.entries()).mapToDouble(block::value).toArray();
    assertThat(ValueCode.choose(values, values.length).width()).isEqualTo(width);

    for (int frame : new int[] {100, 2000, 1 << 16}) {
      Part part = PartWriter.write(DISK, path(), frame, sink -> sink.accept(block));
      StoredColumns stored = StoredColumns.of(DISK, part);
      assertThat(columns(stored.whole())).isEqualTo(columns(block));
      long[] ids =
          LongStream.of(block.ids())
              .map(id -> id + random.nextInt(4))
              .sorted()
              .distinct()
              .toArray();
      assertThat(columns(stored.select(ids)))
          .isNotEmpty()
          .isEqualTo(columns(block.select(block.positionsOf(ids))));
    }
  }

  @Test
  void selectingFewColumnsReadsLittle() {
    LassoRecipe recipe = new LassoRecipe(100_000, 100_000, 10, 10, 1);
    Part part =
        PartWriter.write(DISK, path(), PartWriter.SCAN_FRAME, recipe.source(0, 100_000)::forEach);
    AtomicLong read = new AtomicLong();
    long[] ids = LongStream.range(0, 50).map(k -> 1 + 1999 * k).toArray();

    ColumnBlock found = StoredColumns.of(counting(read), part).select(ids);

    assertThat(columns(found)).isEqualTo(columns(recipe.source(0, 100_000).select(ids)));
    assertThat(read.get()).isBetween(1L, part.bytes() / 15);
    // 8 bytes a value, 15 bits a skip of up to 20,000 rows, and 14 bits a column's first row.
    assertThat(part.bytes()).isLessThan((long) (10.1 * recipe.entries()));
  }

  private String path() {
    return folder.resolve("part").toString();
  }

  /** Columns of 1 to 1,500 entries, with ids and rows from all over their ranges. */
  private static ColumnBlock block(SplittableRandom random, String kind) {
    long[] ids = random.longs(60, 0, Long.MAX_VALUE - 8).sorted().toArray();
    int[] starts = new int[ids.length + 1];
    IntStream.Builder rows = IntStream.builder();
    for (int j = 0; j < ids.length; j++) {
      int bound = j % 2 == 0 ? Integer.MAX_VALUE : 2000;
      int[] own =
          random
              .ints((int) Math.pow(1500, random.nextDouble()), 0, bound)
              .sorted()
              .distinct()
              .toArray();
      Arrays.stream(own).forEach(rows);
      starts[j + 1] = starts[j] + own.length;
    }
    double[] values = new double[starts[ids.length]];
    Arrays.setAll(values, e -> value(random, kind));
    return ColumnBlock.of(ids, starts, rows.build().toArray(), values);
  }

  private static double value(SplittableRandom random, String kind) {
    double[] odd = {-0.0, 0.0, Double.MIN_VALUE, Double.MAX_VALUE, 1e-22, 1e22};
    return switch (kind) {
      case "ones" -> 1;
      case "counts" -> random.nextInt(8);
      case "decimals" -> Double.parseDouble(random.nextInt(-999_999, 999_999) + "e-6");
      case "floats" -> (float) random.nextGaussian();
      case "doubles" -> random.nextGaussian();
      default ->
          random.nextInt(50) == 0 ? odd[random.nextInt(odd.length)] : random.nextInt(9999) / 10.0;
    };
  }

  private static Storage counting(AtomicLong read) {
    return (Storage)
        Proxy.newProxyInstance(
            Storage.class.getClassLoader(),
            new Class<?>[] {Storage.class},
            (proxy, method, arguments) ->
                new FilterInputStream((InputStream) method.invoke(DISK, arguments)) {
                  @Override
                  public int read(byte[] bytes, int from, int count) throws IOException {
                    int got = super.read(bytes, from, count);
                    read.addAndGet(got);
                    return got;
                  }
                });
  }
}
