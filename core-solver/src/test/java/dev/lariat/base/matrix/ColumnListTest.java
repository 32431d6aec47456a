package dev.lariat.base.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.Workers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnListTest {
  private static final int ROWS = 20_000;

  private final Random random = new Random(3);
  private final ColumnBlock whole = RandomColumns.of(random, ROWS, 60, 0.3, random::nextGaussian);

  @Test
  void aViewCopiesNothingAndIsSerialisedWithoutItsBlocks() throws Exception {
    ColumnBlock left = whole.select(IntStream.range(0, 30).toArray());
    ColumnBlock right = whole.select(IntStream.range(30, 60).toArray());
    int[] chosen = {2, 29, 45};
    ColumnList view =
        new ResidentColumns(List.of(left, right)).view(SortedIds.pick(whole.ids(), chosen));
    assertThat(List.of(view.block(0), view.block(1), view.block(2)))
        .containsExactly(left, left, right);

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(view);
    }
    assertThat((long) bytes.size()).isBetween(view.bytes(), view.bytes() + 2000);
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      ColumnList copy = (ColumnList) in.readObject();
      double[] vector = random.doubles(ROWS).toArray();
      assertThat(copy.ids()).containsExactly(view.ids());
      assertThat(copy.dots(vector, Workers.SERIAL))
          .containsExactly(IntStream.of(chosen).mapToDouble(j -> whole.dot(j, vector)).toArray());
    }
  }

  @Test
  void aProductHasTheSameBitsOnAnyThreads() {
    double[] x = random.doubles(whole.columns()).toArray();
    double[] expected = new double[ROWS];
    whole.addProduct(x, expected);
    for (int threads : new int[] {1, 2, 5}) {
      assertThat(ColumnList.of(whole).product(x, ROWS, new Workers(threads))).isEqualTo(expected);
    }
  }

  @Test
  void theFirstEntryIsFoundHoweverUnevenTheRows() {
    int[] rows =
        IntStream.range(0, ROWS).filter(i -> i < 900 || i % 97 == 0 || i > ROWS - 700).toArray();
    ColumnBlock block =
        ColumnBlock.of(new long[] {0}, new int[] {0, rows.length}, rows, new double[rows.length]);
    int before = 0;
    for (int row = 0; row <= ROWS; row++) {
      assertThat(ColumnList.of(block).firstEntries(row)).containsExactly(before);
      before += before < rows.length && rows[before] == row ? 1 : 0;
    }
  }

  @Test
  void aScreenRulesOutByTheirSizeOnlyColumnsThatCannotPassTheFloor() {
    int[] starts = IntStream.rangeClosed(0, 40).map(j -> j * (j + 1) / 2).toArray();
    int[] rows = IntStream.rangeClosed(1, 40).flatMap(size -> IntStream.range(0, size)).toArray();
    for (double value : new double[] {1, -3}) {
      double[] values = new double[rows.length];
      Vectors.shift(values, value);
      ColumnBlock block =
          ColumnBlock.of(
                  SortedIds.pick(whole.ids(), IntStream.range(0, 40).toArray()),
                  starts,
                  rows,
                  values)
              .compact();
      double[] vector = new double[40];
      Vectors.shift(vector, -0.5);
      double floor = 9.99 * Math.abs(value);
      double[] dots = new double[40];
      Vectors.shift(dots, 1e9);
      block.dotsAbove(floor, vector, Vectors.largestSize(vector), dots);
      int entriesRead = (20 + 40) * 21 / 2;
      assertThat(block.bytesScanned(floor, vector, 0.5))
          .isEqualTo(4 * 40 + (value == 1 ? 4 : 5) * entriesRead);
      for (int size = 1; size <= 40; size++) {
        assertThat(dots[size - 1]).isEqualTo(size < 20 ? 0 : -0.5 * size * value);
      }
    }
    assertThat(Vectors.largestSize(new double[] {1, Double.NaN, Double.NEGATIVE_INFINITY})).isNaN();
  }
}
