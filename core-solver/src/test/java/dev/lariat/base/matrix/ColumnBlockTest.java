package dev.lariat.base.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnBlockTest {
  @ParameterizedTest
  @CsvSource({
    "1, 0, 0.3",
    "256, 1, 0.3",
    "257, 8, 0.3",
    "1, 0, 0.004",
    "9, 1, 0.004",
    "9999, 8, 0.008"
  })
  void theNarrowestFormGivesTheSameBits(int distinct, int bytesPerValue, double density) {
    Random random = new Random(distinct);
    ColumnBlock plain =
        RandomColumns.of(random, 700, 300, density, () -> 1 + random.nextInt(distinct) / 7.0);
    ColumnBlock narrow = plain.compact();
    assertThat(narrow.bytes()).isEqualTo(12L * 300 + (4L + bytesPerValue) * plain.entries());
    double[] vector = random.doubles(700).toArray();
    double[] dots = new double[300];
    narrow.dotsAbove(1e-9, vector, Double.POSITIVE_INFINITY, dots);
    for (int j = 0; j < 300; j++) {
      double[] dense = new double[700];
      narrow.select(new int[] {j}).addTo(0, 1, dense);
      assertThat(dots[j])
          .isEqualTo(plain.dot(j, vector))
          .isCloseTo(Vectors.dot(dense, vector), within(1e-9));
    }
  }

  @Test
  void aHugeNeighbourHidesNoColumnAboveTheFloor() {
    ColumnBlock block =
        ColumnBlock.of(
            new long[] {0, 1, 2}, new int[] {0, 1, 2, 3}, new int[3], new double[] {1e30, 2, 0.5});
    double[] dots = new double[3];
    block.dotsAbove(1, new double[] {1}, Double.POSITIVE_INFINITY, dots);
    assertThat(dots).startsWith(1e30, 2);
    assertThat(Math.abs(dots[2])).isLessThanOrEqualTo(1);
  }

  @Test
  void mergingJoinsTheEntriesOfAnIdInThePiecesOrder() {
    ColumnBlock top =
        ColumnBlock.of(
            new long[] {3, 9}, new int[] {0, 1, 2}, new int[] {0, 1}, new double[] {1, 2});
    ColumnBlock bottom =
        ColumnBlock.of(
            new long[] {1, 9}, new int[] {0, 1, 2}, new int[] {2, 2}, new double[] {3, 4});
    ColumnBlock merged = ColumnBlock.merge(List.of(top, ColumnBlock.EMPTY, bottom.compact()));
    int[] rows = new int[4];
    double[] values = new double[4];
    merged.read(0, 4, rows, values, 0);
    assertThat(merged.ids()).containsExactly(1, 3, 9);
    assertThat(rows).containsExactly(2, 0, 1, 2);
    assertThat(values).containsExactly(3, 1, 2, 4);
  }

  @Test
  void gallopingFindsWhatBinarySearchFinds() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      long[] ids = random.longs(random.nextInt(300), 0, 500).sorted().distinct().toArray();
      long[] wanted = random.longs(random.nextInt(40), 0, 500).sorted().distinct().toArray();
      assertThat(SortedIds.positions(wanted, ids))
          .isEqualTo(
              Arrays.stream(wanted)
                  .mapToInt(id -> Math.max(-1, Arrays.binarySearch(ids, id)))
                  .toArray());
    }
  }

  @Test
  void aBlockFindsItsIdsInShortAndLongLists() {
    Random random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      ColumnBlock block = RandomColumns.of(random, 1, random.nextInt(30), 1, () -> 1);
      long[] wanted = random.longs(random.nextInt(100), 0, 300).sorted().distinct().toArray();
      assertThat(block.positionsOf(wanted))
          .isEqualTo(
              Arrays.stream(wanted).mapToInt(block::positionOf).filter(j -> j >= 0).toArray());
    }
  }
}
