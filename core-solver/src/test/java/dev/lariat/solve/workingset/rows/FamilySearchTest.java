package dev.lariat.solve.workingset.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One-hot fields whose nesting is known by construction. */
class FamilySearchTest {
  private static final int ROWS = 6000;
  private static final int SITES = 5;
  private static final int PAGES = 4;
  private static final int SLOTS = 3;
  private static final int FIELD = 100;

  /** Each row has a site, a page of it, a slot, and the cross of site and slot. */
  private static int[][] log(int seed) {
    Random random = new Random(seed);
    int[][] rows = new int[ROWS][];
    for (int i = 0; i < ROWS; i++) {
      int site = random.nextInt(SITES);
      int slot = random.nextInt(SLOTS);
      rows[i] =
          new int[] {site, page(site, random.nextInt(PAGES)), 2 * FIELD + slot, cross(site, slot)};
    }
    return rows;
  }

  private static int page(int site, int page) {
    return FIELD + PAGES * site + page;
  }

  private static int cross(int site, int slot) {
    return 3 * FIELD + SLOTS * site + slot;
  }

  /** Searches the rows as two shards. */
  private static Families find(int[][] rows, IntToDoubleFunction scale) {
    List<ShardSample> samples = new ArrayList<>();
    for (int[][] part :
        List.of(Arrays.copyOf(rows, ROWS / 3), Arrays.copyOfRange(rows, ROWS / 3, ROWS))) {
      int[] columns = Arrays.stream(part).flatMapToInt(Arrays::stream).toArray();
      boolean ones = Arrays.stream(columns).allMatch(j -> scale.applyAsDouble(j) == 1);
      float[] values = new float[ones ? 0 : columns.length];
      for (int e = 0; e < values.length; e++) {
        values[e] = (float) scale.applyAsDouble(columns[e]);
      }
      int[] own = IntStream.range(0, columns.length).map(e -> e / rows[0].length).toArray();
      samples.add(new ShardSample(part.length, own, columns, values));
    }
    return FamilySearch.find(samples.iterator(), 4 * FIELD);
  }

  private static List<Set<Integer>> members(Families families) {
    return IntStream.range(0, families.count())
        .mapToObj(
            f -> Arrays.stream(families.members(), families.starts()[f], families.starts()[f + 1]))
        .map(own -> own.boxed().collect(Collectors.toSet()))
        .toList();
  }

  private static Set<Integer> family(int parent, IntStream children) {
    return IntStream.concat(IntStream.of(parent), children).boxed().collect(Collectors.toSet());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void eachFieldUnderAParentIsAFamilyThatCancelsIt(int seed) {
    IntToDoubleFunction scale = j -> seed % 2 == 0 ? 1 : (j % 7 - 2.5) * 8;
    int[][] rows = log(seed);
    Families families = find(rows, scale);

    List<Set<Integer>> expected = new ArrayList<>();
    for (int site : IntStream.range(0, SITES).toArray()) {
      expected.add(family(site, IntStream.range(0, PAGES).map(page -> page(site, page))));
      expected.add(family(site, IntStream.range(0, SLOTS).map(slot -> cross(site, slot))));
    }
    for (int slot : IntStream.range(0, SLOTS).toArray()) {
      expected.add(family(2 * FIELD + slot, IntStream.range(0, SITES).map(s -> cross(s, slot))));
    }
    assertThat(members(families)).containsExactlyInAnyOrderElementsOf(expected);

    double[] direction = new double[4 * FIELD];
    families.spread(new Random(seed).doubles(families.count()).toArray(), 0, direction);
    double[] scores =
        Arrays.stream(rows)
            .mapToDouble(
                row ->
                    Arrays.stream(row)
                        .mapToDouble(j -> scale.applyAsDouble(j) * direction[j])
                        .sum())
            .toArray();
    assertThat(Vectors.largestSize(direction)).isGreaterThan(0.1);
    assertThat(Vectors.largestSize(scores)).isLessThan(1e-12);
  }

  @Test
  void aChildThatSharesItsIdStillJoinsAndTheRestIsCounted() {
    int[][] rows = log(1);
    for (int i = 0, left = 80; left > 0; i++) {
      if (rows[i][0] == 1) {
        rows[i][1] = page(0, 0);
        left--;
      }
    }
    Families families = find(rows, j -> 1);

    int f = members(families).indexOf(family(0, IntStream.range(0, PAGES).map(p -> page(0, p))));
    assertThat(f).isNotNegative();
    double[] direction = new double[4 * FIELD];
    families.only(new int[] {f}).spread(new double[] {1}, 0, direction);
    double squares =
        Arrays.stream(rows)
            .mapToDouble(row -> Math.pow(Vectors.sum(Vectors.pick(direction, row)), 2))
            .sum();
    long parent = Arrays.stream(rows).filter(row -> row[0] == 0).count();
    assertThat(families.rests()[f]).isCloseTo((squares + 1) / (double) parent, within(1e-12));
  }

  @Test
  void aFieldIsFoundWholeThoughAStrangerCameFirstAndMissedSomeOfIt() {
    double[] parent = new double[12];
    Arrays.fill(parent, 1);
    List<Broods.Child> children =
        Stream.of(new int[][] {{0, 3, 6}, {0, 1, 2}, {3, 4, 5}, {6, 7}, {8, 9}, {10, 11}})
            .map(rows -> new Broods.Child(rows, Vectors.pick(parent, rows), rows.length, true))
            .toList();

    assertThat(Broods.of(parent, children))
        .containsExactly(new Broods.Brood(BitSet.valueOf(new long[] {0b111110}), 0));
  }

  @Test
  void independentFieldsHaveNoFamilies() {
    Random random = new Random(1);
    int[][] rows = new int[ROWS][];
    Arrays.setAll(
        rows, i -> IntStream.range(0, 4).map(f -> f * FIELD + random.nextInt(3 + 9 * f)).toArray());

    assertThat(find(rows, j -> 1).count()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1e3, 5", "4e6, 20", "4e7, 22", "4e9, 40", "1e6, 800", "1e5, 70"})
  void theSampleFitsOneTaskWhateverTheRows(double rows, double perRow) {
    double sampled = rows / (1 << FamilyKeeper.shift(rows, rows * perRow));

    assertThat(sampled * perRow).isBetween(Math.min(rows * perRow, 0x1p18), 0x1p25);
    assertThat(sampled * perRow).isLessThanOrEqualTo(Math.max(0x1p21, rows * perRow / 6));
    assertThat(sampled * perRow * perRow).isLessThanOrEqualTo(0x1p30);
  }
}
