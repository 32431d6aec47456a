package dev.lariat.solve.reference.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class DescentBoundsTest {
  private final Goal goal = new Goal(10, 0.01, 0.05);

  @Test
  void theBoundsAreThePapersFormulasRoundedUp() {
    // 2000/0.01 · (1 + ln 20) + 2 − 200, and 800/0.01 · ln 20000
    assertThat(DescentBounds.theorem5i(goal, 100, 4)).isEqualTo(798_949);
    assertThat(DescentBounds.theorem5ii(goal, 100, 4)).isEqualTo(792_280);
    // 10 · (1 − 0.3/120)², and 100 · 1.2/0.3 · ln 20000
    assertThat(DescentBounds.theorem7(10, 100, 0.1, 0.2, 2)).isCloseTo(9.9500625, within(1e-13));
    assertThat(DescentBounds.theorem8(goal, 100, 0.1, 0.2)).isEqualTo(3962);
    // 100 · (1 + 3/0.01) · ln 40000
    assertThat(DescentBounds.theorem10(goal, 100, 3)).isEqualTo(318_959);
    // 800/0.01 · (1 + ln 20) + 2 − 80, and 1000 · ln 20000
    assertThat(DescentBounds.theorem12(goal, 400)).isEqualTo(319_581);
    assertThat(DescentBounds.theorem13(goal, 1e-3)).isEqualTo(9904);
    // ln 20, and e · 2000/0.01 − 200
    assertThat(DescentBounds.restarts(goal)).isEqualTo(3);
    assertThat(DescentBounds.restartLength(goal, 100, 4)).isEqualTo(543_457);
  }

  @Test
  void noBoundIsGivenOutsideATheoremsAssumptions() {
    assertThat(DescentBounds.theorem5ii(goal, 100, 0.01)).isInfinite();
    assertThatThrownBy(() -> new Goal(1, 1, 0.1)).hasMessageContaining("below the initial error");
    assertThatThrownBy(() -> new Goal(1, 0.1, 0)).hasMessageContaining("risk");
    assertThatThrownBy(() -> DescentBounds.theorem8(goal, 9, 0, 0)).hasMessageContaining("above 0");
    assertThatThrownBy(() -> DescentBounds.theorem8(goal, 9, 2, 0)).hasMessageContaining("0 to 1");
    assertThatThrownBy(() -> DescentBounds.theorem12(goal, 1)).hasMessageContaining("(53)");
  }
}
