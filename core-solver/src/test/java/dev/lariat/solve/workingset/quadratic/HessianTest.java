package dev.lariat.solve.workingset.quadratic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RandomColumns;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HessianTest {
  private static final int ROWS = 9000;
  private static final Workers WORKERS = new Workers(2);

  private static double[] column(ColumnList columns, int j, double[] curvature, boolean centred) {
    double[] dense = new double[ROWS];
    columns.block(j).addTo(columns.position(j), 1, dense);
    Vectors.shift(dense, centred ? -Vectors.dot(dense, curvature) / Vectors.sum(curvature) : 0);
    return dense;
  }

  private static void assertIsProduct(
      Hessian hessian, ColumnList columns, double[] curvature, boolean centred) {
    int size = columns.columns();
    double[][] dense = new double[size][];
    Arrays.setAll(dense, j -> column(columns, j, curvature, centred));
    double[] vector = new Random(1).doubles(size, -1, 1).toArray();
    double[] image = new double[ROWS];
    Hessian.Displacement displacement = hessian.displacement();
    for (int j = 0; j < size; j++) {
      Vectors.add(image, vector[j], dense[j]);
      displacement.move(j, vector[j]);
    }
    double[] product = hessian.face(IntStream.range(0, size).toArray()).times(vector);
    for (int j = 0; j < size; j++) {
      double expected = Vectors.dot(dense[j], curvature, image);
      assertThat(displacement.slope(j)).isCloseTo(expected, within(1e-8));
      // Without a Gram matrix, products use entries rounded to floats.
      assertThat(product[j])
          .isCloseTo(
              expected,
              within(hessian instanceof ColumnHessian ? 1e-7 * hessian.diagonal(j) : 1e-8));
    }
    for (Cluster cluster : hessian.clusters()) {
      int last = cluster.members().length - 1;
      assertThat(cluster.block()[0][last])
          .isCloseTo(
              Vectors.dot(dense[cluster.members()[0]], curvature, dense[cluster.members()[last]]),
              within(1e-8));
    }
    assertThat(
            Arrays.stream(hessian.clusters())
                .flatMapToInt(cluster -> Arrays.stream(cluster.members())))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({"0.03, true", "0.03, false", "0.7, true", "0.7, false"})
  void everyFormIsTheWeightedProductAsTheWorkingSetGrowsAndShrinks(
      double density, boolean centred) {
    Random random = new Random(7);
    ColumnList all = ColumnList.of(RandomColumns.of(random, ROWS, 80, density, random::nextDouble));
    double[] curvature = random.doubles(ROWS).toArray();
    Gram gram = new Gram(centred, null, WORKERS);
    for (int[] range : new int[][] {{20, 50}, {10, 60}, {12, 62}, {12, 65}, {40, 80}, {45, 50}}) {
      ColumnList columns = all.pick(IntStream.range(range[0], range[1]).toArray());
      assertIsProduct(gram.cover(columns, curvature), columns, curvature, centred);
      assertIsProduct(
          new ColumnHessian(
              new ColumnPattern(columns, ROWS, WORKERS), curvature, centred, null, WORKERS),
          columns,
          curvature,
          centred);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.03, 80", "0.7, 80", "0.01, 900"})
  void changedCurvaturesWithGapsGiveTheirOwnProduct(double density, int size) {
    Random random = new Random(9);
    ColumnList columns =
        ColumnList.of(RandomColumns.of(random, ROWS, size, density, random::nextDouble));
    Hessians maker = new Hessians(true, WORKERS);
    for (int gap : new int[] {0, 100, 2000}) {
      double[] curvature = random.doubles(ROWS).toArray();
      Arrays.fill(curvature, 0, gap, 0);
      Arrays.fill(curvature, 5000, 5000 + gap, 0);
      Hessian hessian = maker.of(columns, curvature);
      assertThat(hessian instanceof ColumnHessian).isEqualTo(size == 900);
      assertIsProduct(hessian, columns, curvature, true);
    }
  }

  @Test
  void aSecantUpdateMapsTheStepToTheChangeSeenAndAgreesWithItself() {
    Random random = new Random(10);
    int size = 40;
    ColumnList columns =
        ColumnList.of(RandomColumns.of(random, ROWS, size, 0.5, random::nextDouble));
    int[] all = IntStream.range(0, size).toArray();
    Hessian old = new Hessians(false, WORKERS).of(columns, random.doubles(ROWS).toArray());
    Hessian now = new Hessians(false, WORKERS).of(columns, random.doubles(ROWS, 1, 2).toArray());
    double[] step = random.doubles(size, -1, 1).toArray();
    double[] seen = now.face(all).times(step);

    Hessian updated = SecantHessian.of(old, step, seen);

    assertThat(updated.face(all).times(step)).containsExactly(seen, within(1e-8));
    double[][] matrix = new double[size][];
    for (int j = 0; j < size; j++) {
      Hessian.Displacement unit = updated.displacement();
      unit.move(j, 1);
      matrix[j] = IntStream.range(0, size).mapToDouble(unit::slope).toArray();
      assertThat(updated.diagonal(j)).isCloseTo(matrix[j][j], within(1e-8));
      assertThat(Vectors.dot(matrix[j], step)).isCloseTo(seen[j], within(1e-8));
    }
    assertThat(updated.clusters()).isNotEmpty();
    for (Cluster cluster : updated.clusters()) {
      assertThat(cluster.block()[0])
          .containsExactly(
              Vectors.pick(matrix[cluster.members()[0]], cluster.members()), within(1e-8));
    }
    assertThat(SecantHessian.of(old, step, Vectors.plus(seen, -2, seen))).isSameAs(old);
    assertThat(SecantHessian.of(old, new double[size], new double[size])).isSameAs(old);
  }

  @Test
  void sketchesPutCopiesOfAColumnIntoOneCluster() {
    Random random = new Random(8);
    ColumnList distinct = ColumnList.of(RandomColumns.of(random, ROWS, 3, 0.01, () -> 1));
    ColumnBlock sketches = Sketches.of(distinct, WORKERS);
    int[] starts = new int[7];
    int[] rows = new int[2 * sketches.entries()];
    double[] values = new double[rows.length];
    for (int j = 0; j < 6; j++) {
      sketches.read(sketches.start(j % 3), sketches.size(j % 3), rows, values, starts[j]);
      starts[j + 1] = starts[j] + sketches.size(j % 3);
    }
    ColumnBlock twice = ColumnBlock.of(new long[] {0, 1, 2, 3, 4, 5}, starts, rows, values);
    assertThat(Arrays.asList(Sketches.link(twice, ROWS).clusters(16)))
        .containsExactlyInAnyOrder(new int[] {0, 3}, new int[] {1, 4}, new int[] {2, 5});
  }
}
