package dev.lariat.solve.workingset.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.load.RowShard;
import dev.lariat.engine.Partition;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A shard with runs, scattered and rare columns, against the same sums over dense columns. The rest
 * of the working set lies in other shards.
 */
class TilesTest {
  private static final int ROWS = 31 * Tile.ROWS + 77;
  private static final int[] SIZES = {3, 9000, 1, 40, 2, 700, 5, 3, 2000, 17};

  /** A column's first rows are among a few that all share, so that even rare ones meet. */
  private static double[] column(Random random, int size, boolean ones) {
    double[] column = new double[ROWS];
    for (int k = 0; k < size; k++) {
      int row = k < 3 ? (ROWS - 1) / 4 * random.nextInt(5) : random.nextInt(ROWS);
      column[row] = ones ? 1 : random.nextGaussian();
    }
    return column;
  }

  private static RowShard shard(double[][] columns) {
    int[][] rows =
        Arrays.stream(columns)
            .map(own -> IntStream.range(0, ROWS).filter(i -> own[i] != 0).toArray())
            .toArray(int[][]::new);
    int[] starts = new int[columns.length + 1];
    Arrays.setAll(starts, j -> j == 0 ? 0 : starts[j - 1] + rows[j - 1].length);
    ColumnBlock block =
        ColumnBlock.of(
            LongStream.range(0, columns.length).toArray(),
            starts,
            Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray(),
            Arrays.stream(columns).flatMapToDouble(Arrays::stream).filter(a -> a != 0).toArray());
    return new RowShard(0, new Partition(0, ROWS, new ResidentColumns(block)), null);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "2, true", "100, true"})
  void theGradientAndTheHessianAreThoseOfTheColumns(int valuedEvery, boolean intercept) {
    Random random = new Random(valuedEvery);
    double[][] columns = new double[SIZES.length + (intercept ? 1 : 0)][ROWS];
    Arrays.fill(columns[columns.length - 1], 1);
    for (int j = 0; j < SIZES.length; j++) {
      columns[j] = column(random, SIZES[j], (j + 1) % valuedEvery != 0);
    }
    long[] ids = LongStream.range(0, TileBuilder.CACHED_COLUMNS).toArray();
    Tiles tiles =
        Tiles.of(
            shard(Arrays.copyOf(columns, SIZES.length)),
            new ColumnChoice(1, ids, new Centres(Coefficients.NONE), intercept));
    double[] labels = random.doubles(ROWS).toArray();
    double[] x = random.doubles(ids.length + (intercept ? 1 : 0), -1, 1).toArray();
    int[] positions =
        IntStream.range(0, columns.length).map(j -> j < SIZES.length ? j : ids.length).toArray();
    ShardPass pass = new ShardPass(new SquaredLoss(), new Targets(labels), 1, tiles);
    int[] head = {1, 8, 5, 0, 3, 9};
    int[][] clusters = {{2, 4, 6, 7}, {1, 5, 8}};
    HessianRequest request = new HessianRequest(x, 0, clusters, head, 1);
    double[] gradient = new double[x.length];
    double[] sums = new double[request.length()];

    pass.gradient(x, gradient);
    pass.hessian(request, sums);

    assertThat(tiles.rarePositions()).isNotEmpty();
    double[] residual = Vectors.plus(new double[ROWS], -1, labels);
    for (int j = 0; j < columns.length; j++) {
      Vectors.add(residual, x[positions[j]], columns[j]);
    }
    for (int j = 0; j < columns.length; j++) {
      assertThat(gradient[positions[j]]).isCloseTo(Vectors.dot(columns[j], residual), within(1e-7));
      assertThat(sums[positions[j]]).isCloseTo(Vectors.dot(columns[j], columns[j]), within(1e-9));
    }
    assertTriangle(columns, head, sums, request.headOrigin());
    assertTriangle(columns, clusters[0], sums, request.clustersOrigin());
    assertTriangle(columns, clusters[1], sums, request.clustersOrigin() + SmallBlocks.CELLS);
  }

  private static void assertTriangle(double[][] columns, int[] block, double[] sums, int origin) {
    for (int a = 0, at = origin; a < block.length; a++) {
      for (int b = 0; b <= a; b++) {
        assertThat(sums[at++])
            .isCloseTo(Vectors.dot(columns[block[a]], columns[block[b]]), within(1e-9));
      }
    }
  }
}
