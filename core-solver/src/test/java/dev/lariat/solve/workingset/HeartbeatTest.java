package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.workingset.newton.Finish;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** With an interval of 0, the finish consults its watcher at every chance. */
class HeartbeatTest {
  private static final class Counting implements Finish.Watcher {
    private final List<Double> objectives = new ArrayList<>();
    private int looksLeft;

    Counting(int looks) {
      looksLeft = looks;
    }

    @Override
    public boolean mustStop() {
      return looksLeft-- <= 0;
    }

    @Override
    public void reached(Finish.Point point) {
      objectives.add(point.objective());
    }
  }

  private static Finish.Point solve(Counting watcher, double interval) {
    Random random = new Random(1);
    double[][] rows = RandomProblem.matrix(random, 40, 300);
    Targets targets = new Targets(RandomProblem.labels(random, rows, new SquaredLoss()));
    Problem problem = new Problem(new SquaredLoss(), targets, PenaltyShape.elasticNet(1), false);
    MeanLoss loss = new MeanLoss(problem.loss(), targets, Workers.SERIAL);
    ColumnList columns = ColumnList.of(RandomProblem.columns(rows));
    double[] scales = new double[columns.columns()];
    Arrays.fill(scales, 1);
    Expansion empty = loss.expand(new double[rows.length]);
    return new Finish(loss, problem, Workers.SERIAL, 1, interval)
        .solve(
            columns,
            new Penalty(problem.penalty(), 0.003, columns.ids(), scales),
            new Finish.Point(new double[scales.length], 0, empty, empty.value()),
            null,
            new Finish.Goal(1e-10, false, 0, 1e-10),
            watcher)
        .point();
  }

  @Test
  void watchingChangesNoBit() {
    Counting watcher = new Counting(Integer.MAX_VALUE);
    assertThat(solve(watcher, 0).x()).isEqualTo(solve(new Counting(Integer.MAX_VALUE), 1e6).x());
    assertThat(watcher.objectives).hasSizeGreaterThan(20);
  }

  @Test
  void aStopInsideTheFirstModelKeepsWhatItHasGained() {
    Counting watcher = new Counting(15);
    double objective = solve(watcher, 0).objective();

    assertThat(watcher.objectives).containsOnly(watcher.objectives.get(0));
    assertThat(watcher.looksLeft).isGreaterThan(-5);
    assertThat(objective)
        .isStrictlyBetween(
            1.001 * solve(new Counting(Integer.MAX_VALUE), 1e6).objective(),
            watcher.objectives.get(0));
  }
}
