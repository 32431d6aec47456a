package dev.lariat.solve.workingset.quadratic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The solvers for special shapes, against the optimality conditions on a dense matrix. */
class ShapedModelsTest {
  private static final Workers WORKERS = new Workers(2);

  private final Random random = new Random(7);

  private static ColumnList list(double[][] columns) {
    int[] starts = new int[columns.length + 1];
    int[] rows = new int[columns.length * columns[0].length];
    double[] values = new double[rows.length];
    for (int j = 0, at = 0; j < columns.length; starts[++j] = at) {
      for (int i = 0; i < columns[j].length; i++) {
        rows[at] = i;
        values[at] = columns[j][i];
        at += values[at] != 0 ? 1 : 0;
      }
    }
    long[] ids = LongStream.range(0, columns.length).toArray();
    return ColumnList.of(ColumnBlock.of(ids, starts, rows, values));
  }

  private double[][] dense(int rows, int columns) {
    double[][] matrix = new double[columns][];
    Arrays.setAll(matrix, j -> random.doubles(rows, -1, 2).toArray());
    return matrix;
  }

  private Penalty penalty(PenaltyShape shape, double lambda, int columns) {
    long[] ids = LongStream.range(0, columns).toArray();
    return new Penalty(shape, lambda, ids, new Random(1).doubles(columns, 0.5, 2).toArray());
  }

  private static double[] product(double[][] columns, double[] x) {
    double[] scores = new double[columns[0].length];
    for (int j = 0; j < x.length; j++) {
      Vectors.add(scores, x[j], columns[j]);
    }
    return scores;
  }

  /** The gradient of Σ D·(Ax + b − y)²/2, at the best b or at 0. */
  private static double[] gradient(
      double[][] columns, double[] curvature, double[] targets, double[] x, boolean centred) {
    double[] misses = Vectors.plus(product(columns, x), -1, targets);
    Vectors.shift(misses, centred ? -Vectors.dot(misses, curvature) / Vectors.sum(curvature) : 0);
    return Arrays.stream(columns).mapToDouble(a -> Vectors.dot(a, curvature, misses)).toArray();
  }

  /** An optimum is a fixed point of the proximal step. */
  private static void assertOptimal(Penalty penalty, double[] x, double[] gradient, double most) {
    for (int j = 0; j < x.length; j++) {
      if (penalty.groupOf(j) < 0) {
        assertThat(penalty.step(j, x[j], gradient[j], 1)).isCloseTo(x[j], within(most));
      }
    }
    for (Penalty.Group group : penalty.groups()) {
      double[] own = Vectors.pick(x, group.members());
      double[] ones = new double[own.length];
      Arrays.fill(ones, 1);
      assertThat(penalty.step(group, own, Vectors.pick(gradient, group.members()), ones))
          .containsExactly(own, within(most));
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 1, 1", "false, 1, 1", "true, 0.5, 1", "true, 0.5, 0.5"})
  void wideGroupsFollowAPath(boolean centred, double groupRatio, double l1Ratio) {
    double[][] columns = dense(40, 300);
    double[] targets = random.doubles(40, -1, 1).toArray();
    double[] curvature = random.doubles(40, 0, 0.05).toArray();
    curvature[3] = 0;
    FeatureGroups groups =
        new FeatureGroups(
            LongStream.range(0, 300).toArray(), IntStream.range(0, 300).map(j -> j % 30).toArray());
    PenaltyShape shape = PenaltyShape.elasticNet(l1Ratio).withGroups(groups, groupRatio);
    GroupSpaceModel model = new GroupSpaceModel(centred, WORKERS);
    double[] x = new double[300];
    for (int point = 0; point < 20; point++) {
      Penalty penalty = penalty(shape, 0.07 * Math.pow(0.85, point), 300);
      double[] start = gradient(columns, curvature, targets, x, centred);
      GroupSpaceModel.Minimum found =
          Objects.requireNonNull(
              model.minimise(list(columns), curvature, start, penalty, x, 1e-6, null));
      x = found.x();
      double[] gradient = gradient(columns, curvature, targets, x, centred);
      assertThat(found.slopes()).containsExactly(gradient, within(1e-7));
      assertOptimal(penalty, x, gradient, 1e-5);
    }
    assertThat(Vectors.nonzeros(x)).isBetween(40, 290);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theDualPointOfWideGroupsProvesItsGap(boolean centred) {
    double[][] columns = dense(40, 300);
    double[] targets = random.doubles(40, -1, 1).toArray();
    double[] curvature = random.doubles(40, 0.01, 0.05).toArray();
    FeatureGroups groups =
        new FeatureGroups(
            LongStream.range(0, 300).toArray(), IntStream.range(0, 300).map(j -> j % 30).toArray());
    PenaltyShape shape = PenaltyShape.elasticNet(1).withGroups(groups, 1);
    GroupSpaceModel model = new GroupSpaceModel(centred, WORKERS);
    double[] x = new double[300];
    double[] guess = null;
    for (int point = 0; point < 20; point++) {
      Penalty penalty = penalty(shape, 0.07 * Math.pow(0.85, point), 300);
      double[] start = gradient(columns, curvature, targets, x, centred);
      GroupSpaceModel.DualGoal goal = new GroupSpaceModel.DualGoal(1e-7, guess);
      GroupSpaceModel.Minimum found =
          Objects.requireNonNull(
              model.minimise(list(columns), curvature, start, penalty, x, 1e-6, goal));
      double[] change = Objects.requireNonNull(found.dualChange());
      double[] products = new double[300];
      Arrays.setAll(products, j -> start[j] + Vectors.dot(columns[j], change));
      assertThat(found.slopes()).containsExactly(products, within(1e-7));
      assertOptimal(penalty, found.x(), products, 1e-5);
      // The loss's share of the gap is half the weighted square of what the dual point misses.
      double[] miss = product(columns, Vectors.plus(found.x(), -1, x));
      Vectors.shift(miss, centred ? -Vectors.dot(miss, curvature) / Vectors.sum(curvature) : 0);
      Arrays.setAll(miss, i -> miss[i] - change[i] / curvature[i]);
      assertThat(Vectors.dot(miss, curvature, miss) / 2).isLessThan(1e-7);
      x = found.x();
      guess = change;
    }
  }

  /** A panel: 60 subjects of 5 rows, two categories of subjects, one of rows, and a number. */
  @ParameterizedTest
  @CsvSource({"true, 1, -1e9", "false, 1, -1e9", "true, 0.5, -0.1"})
  void anArrowFollowsAPathWhileTheCurvaturesDrift(boolean centred, double l1Ratio, double lower) {
    double[][] columns = new double[73][300];
    for (int i = 0; i < 300; i++) {
      columns[i / 5][i] = i % 10 == 0 ? 2 : 1;
      columns[60 + i / 5 % 3][i] = 1;
      columns[63 + i / 5 % 4][i] = 1;
      columns[67 + i % 5][i] = 1;
      columns[72][i] = random.nextGaussian();
    }
    Arrow arrow = Objects.requireNonNull(Arrow.of(list(columns), 300));
    assertThat(arrow.tail()).containsExactly(IntStream.range(0, 60).toArray());
    double[] targets = random.doubles(300, -1, 1).toArray();
    double[] curvature = random.doubles(300, 0.001, 0.005).toArray();
    PenaltyShape shape =
        PenaltyShape.elasticNet(l1Ratio)
            .withBounds(FeatureValues.all(lower), FeatureValues.all(Double.POSITIVE_INFINITY));
    ArrowModel model = new ArrowModel(centred);
    double[] x = new double[73];
    for (int point = 0; point < 20; point++) {
      Arrays.setAll(curvature, i -> curvature[i] * random.nextDouble(0.98, 1.04));
      Penalty penalty = penalty(shape, 0.01 * Math.pow(0.8, point), 73);
      double[] start = gradient(columns, curvature, targets, x, centred);
      ArrowModel.Minimum found =
          Objects.requireNonNull(model.minimise(arrow, curvature, start, penalty, x));
      double[] move = Vectors.plus(found.x(), -1, x);
      double[] gradient =
          Vectors.plus(
              start, 1, gradient(columns, found.curvature(), new double[300], move, centred));
      x = found.x();
      assertThat(found.curvature()).containsExactly(curvature, within(0.03 * 0.01));
      assertThat(found.slopes()).containsExactly(gradient, within(1e-9));
      assertOptimal(penalty, x, gradient, 1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void kernelRidgeZeroesTheGradient(boolean centred) {
    double[][] columns = dense(20, 200);
    double[] counts = random.ints(20, 0, 4).asDoubleStream().toArray();
    double[] weights = random.ints(20, 0, 3).asDoubleStream().toArray();
    double[] offsets = random.doubles(20, -0.2, 0.2).toArray();
    MeanLoss loss = new MeanLoss(new PoissonLoss(), new Targets(counts, weights, offsets), WORKERS);
    KernelRidge ridge = new RowSpaceModel(centred, WORKERS).ridge();
    Expansion at = loss.expand(new double[20]);
    double[] x = new double[200];
    for (double lambda = 100; lambda > 0.5; lambda /= 2) {
      Penalty penalty = penalty(PenaltyShape.elasticNet(0), lambda, 200);
      double objective = at.value() + penalty.value(x);
      ridge.take(list(columns), penalty, 20);
      KernelRidge.Optimum found = Objects.requireNonNull(ridge.solve(loss, at, objective, 1e-19));
      Arrays.setAll(x, j -> -Vectors.dot(columns[j], found.dual()) / penalty.l2(j));
      double[] scores = product(columns, x);
      Vectors.shift(scores, found.intercept());
      at = loss.expand(scores);
      double[] slopes = at.slopes();
      assertThat(centred ? Vectors.sum(slopes) : found.intercept()).isCloseTo(0, within(1e-7));
      assertOptimal(
          penalty,
          x,
          Arrays.stream(columns).mapToDouble(a -> Vectors.dot(a, slopes)).toArray(),
          1e-7);
    }
  }
}
