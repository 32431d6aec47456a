package dev.lariat.solve.workingset.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;
import dev.lariat.solve.workingset.rows.ShardPass.LossSums;
import org.junit.jupiter.api.Test;

/** The lasso ½‖x − (3, −2)‖² + ‖x‖₁, whose optimum is (2, −1). */
class BlendTest {
  private static final double[] ONES = {1, 1};

  private final ForwardBackward model =
      new ForwardBackward(
          x -> new Evaluation(LossSums.ZERO, Vectors.plus(x, -1, new double[] {3, -2})),
          new Penalty(PenaltyShape.elasticNet(1), 1, new long[] {0, 1}, ONES),
          new BlockMetric(
              new HeadBlock(new int[0], new double[0][], new double[0][]),
              SmallBlocks.NONE,
              ONES,
              FamilyMetric.NONE),
          1,
          Workers.SERIAL);

  private ForwardBackward.Point at(double... x) {
    return model.at(x, model.evaluate(x));
  }

  @Test
  void pointsOnBothSidesOfTheOptimumBlendToIt() {
    Blend blend = new Blend(model, at(2.3, -1.6), new int[0]);

    assertThat(blend.add(at(1.9, -0.8))).isCloseTo(0, within(1e-12));
    assertThat(blend.x()).containsExactly(new double[] {2, -1}, within(1e-12));
  }

  @Test
  void aPointThatIsFurtherOffTheSameWayGetsNoWeight() {
    Blend blend = new Blend(model, at(2.1, -1), new int[0]);
    blend.add(at(2.5, -1));

    assertThat(blend.x()).containsExactly(2.1, -1);
  }

  @Test
  void theErrorOfAnExactColumnIsNoSlack() {
    Blend blend = new Blend(model, at(9, -1.25), new int[] {0});

    assertThat(blend.add(at(9, -1.25))).isCloseTo(0.25, within(1e-12));
  }
}
