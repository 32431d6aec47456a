package dev.lariat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;

/** The public library, on orthogonal columns, where each penalty has a closed form. */
class LariatTest {
  // Both columns have a mean of 0 and a mean square of 1, and y = 10 + 3·a₀ − 4·a₁.
  private static final double[][] ROWS = {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
  private static final Data PLANE = Data.dense(ROWS, new double[] {9, 17, 3, 11});

  private static double[] fit(Penalty penalty) {
    Fit fit = Lariat.of(Loss.squared(), penalty).tolerance(1e-13).fit(PLANE);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.intercept()).isCloseTo(10, within(1e-9));
    return new double[] {fit.coefficient(0), fit.coefficient(1)};
  }

  @Test
  void eachPenaltyShrinksAsItsFormulaSays() {
    assertThat(fit(Penalty.lasso(3.5))).containsExactly(new double[] {0, -0.5}, within(1e-6));
    assertThat(fit(Penalty.ridge(1))).containsExactly(new double[] {1.5, -2}, within(1e-6));
    assertThat(fit(Penalty.elasticNet(2, 0.5)))
        .containsExactly(new double[] {1, -1.5}, within(1e-6));
    assertThat(fit(Penalty.lasso(1).bounds(-1, 9)))
        .containsExactly(new double[] {2, -1}, within(1e-6));
    assertThat(fit(Penalty.lasso(1).factors(Map.of(0L, 0.0)).standardized()))
        .containsExactly(new double[] {3, -3}, within(1e-6));
    assertThat(fit(Penalty.lasso(1 / Math.sqrt(2)).groups(1, new long[] {0, 1})))
        .containsExactly(new double[] {2.4, -3.2}, within(1e-6));
  }

  @Test
  void aClassifierKeepsItsLabelsAndItsHugeFeatureIds() {
    long id = Long.MAX_VALUE;
    Data data =
        Data.sparse(new long[][] {{id}, {id}}, new double[][] {{1}, {-1}}, new double[] {7, 2});
    Fit fit =
        Lariat.of(Loss.logistic(), Penalty.lasso(0.1)).intercept(false).tolerance(1e-12).fit(data);
    assertThat(fit.features()).containsExactly(id);
    assertThat(fit.coefficient(id)).isCloseTo(Math.log(9), within(1e-6));
    assertThat(fit.prediction(fit.score(new long[] {id}, new double[] {-3}))).isEqualTo(2);
    assertThatThrownBy(() -> fit.score(new long[] {id}, new double[] {-3, 1}))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void weightsOffsetsMethodsAndWarmStartsReachTheSolver() {
    Data data =
        Data.dense(new double[][] {{1}, {1}}, new double[] {4, 8})
            .weights(new double[] {3, 1})
            .offsets(new double[] {1, 1});
    Lariat solver = Lariat.of(Loss.squared(), Penalty.lasso(1)).intercept(false);
    Fit cold = solver.fit(data);
    assertThat(cold.score(new double[] {1})).isCloseTo(3, within(1e-9));
    assertThat(solver.method("ucdc").fit(data).coefficient(0)).isCloseTo(3, within(1e-9));
    assertThat(solver.fit(data, cold).rounds()).isLessThan(cold.rounds());
  }

  @Test
  void whatCannotBeFittedIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Data.dense(new double[][] {{Double.NaN}}, new double[1]))
        .withMessageContaining("row 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Data.dense(new double[][] {{1}, {1, 2}}, new double[2]))
        .withMessageContaining("row 1");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Data.sparse(new long[][] {{5, 5}}, new double[][] {{1, 2}}, new double[1]))
        .withMessageContaining("twice");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lariat.of(Loss.logistic(), Penalty.lasso(1)).fit(PLANE))
        .withMessageContaining("4 classes");
    assertThatIllegalArgumentException().isThrownBy(() -> Penalty.lasso(-1));
  }
}
