package dev.lariat.base.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SortedIdsTest {
  @Test
  void theOrderIsAPermutationThatSorts() {
    Random random = new Random(1);
    for (int size = 0; size < 70; size++) {
      long[] ids = random.longs(size, -40, 40).toArray();
      int[] order = SortedIds.order(ids);
      assertThat(order).hasSize(size).doesNotHaveDuplicates();
      assertThat(SortedIds.pick(ids, order)).isEqualTo(Arrays.stream(ids).sorted().toArray());
    }
  }
}
